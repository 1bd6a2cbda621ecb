from "./lib/shapes.cp" import all as shapes, corners as sides, secret as open; % error: 2104
from "./lib/shapes.cp" import all as sides; % error: 2201

print.(shapes); % error: 2103 % says: is a module
print.(shapes?.corners); % error: 2103
print.(corners); % error: 2101
print.(shapes.secret); % error: 2104 % says: not public
shapes.aera.([kind= .DOT]); % error: 2104 % says: did you mean `area`?
print.(shapes.Shape); % error: 2103
let a: shapes = 1; % error: 2103
let b: shapes.corners = 1; % error: 2103
let c: shapes.Pair = [1, 2]; % error: 2306
let d: sides.Pair.<int> = [1, 2]; % error: 2103
shapes.latest = 1; % error: 2210
shapes = 1; % error: 2103
