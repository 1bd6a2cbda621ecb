let source: mut {0 .. 10 -> [a: 0 .. 10, b: str]} = {1 -> [a= 2, b= "x"]};
let view: {int -> [a: int]} = source;
let again: {int | str -> [a: int, b?: float]} = view;
source.[3] = [a= 4, b= "y"];
print.(again); % prints: {1 -> [a= 2], 3 -> [a= 4]}
print.([again?.[3], again?.[259], again?.["3"]]); % prints: [[a= 4], null, null]
for (key, value) of again do {
	write.([key, value]);
};
print.(""); % prints: [1, [a= 2]][3, [a= 4]]
print.([again === source, again == source, again == view]); % prints: [true, false, true]
let keys: mut [a: int]{} = {[a= 1]};
let loose: [a: int, b?: int]{} = keys;
print.([loose.[[a= 1]], loose.[[a= 1, b= 2]]]); % prints: [true, false]
let bytes: mut (0 .. 256)[] = [1, 2, 255];
let wide: int[] = bytes;
print.([wide.slice.(1), wide.join.("+"), wide.-1, to_json.(wide)]); % prints: [[2, 255], "1+2+255", 255, "[1,2,255]"]
let objects: mut Object{} = {bytes};
print.(objects.[wide]); % prints: true
wide.[3]; % error: 3100
