from "./lib/shapes.cp" import area as size, Shape as Figure, corners, corners as sides, all;

let area = "free to be used again";
let square: Figure = [kind= .SQUARE, side= 3];
print.([size.(square), corners, sides]); % prints: [9, 4, 4]
print.([area, all]); % prints: ["free to be used again", "a name like any other"]
