function one<T narrows [a: int]>(x: T): [a: int] | [a: int, b: int] => x;
print.(one.([a= 1, b= 2])); % prints: [a= 1]

type Three = [a: int] | [a: int, b: int, c: int] | [a: int, b: int, d: int];
function many<T narrows [a: int, b: int]>(xs: T[]): Three[] => xs;
print.(many.([[a= 1, b= 2, c= 3, d= 4]])); % prints: [[a= 1]]

function inner<T narrows [p: [int]]>(x: T): [p: [int] | [int, int]] => x;
print.(inner.([p= [1, 2]])); % prints: [p= [1]]

function whole<T narrows [a: int]>(x: T): T | [a: int] => x;
print.(whole.([a= 1, b= 2])); % prints: [a= 1, b= 2]
