from "./lib/shapes.cp" import all as shapes, area;

let square: shapes.Shape = [kind= .SQUARE, side= 3];
let pairs: mut shapes.Pair.<int>[] = [[1, 2]];
let id: shapes.Row.id = 7;
print.([shapes.area.(square, scale= 2), shapes.latest, shapes.twice.(shapes.corners), id]); % prints: [18, 18, 8, 7]
print.([shapes.first.(pairs), shapes.first.<float>([1])]); % prints: [[1, 2], 1.0]
print.([square].map.(shapes.area)); % prints: [9]
print.([shapes.area === area, shapes.all]); % prints: [true, "a name like any other"]

let head = shapes.first.<str>;
shapes.names.append.("a");
shapes.names.[0] = "b";
print.(head.(shapes.names)); % prints: b

function corners(): int => shapes.corners;
function hidden(shapes: [corners: int]): int => shapes.corners;
print.([corners.(), hidden.([corners= 3])]); % prints: [4, 3]
