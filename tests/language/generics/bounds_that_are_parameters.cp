function chain<T, U narrows T, V narrows U>(x: V): T => x;
print.(chain.<[int, ?: str], [int], [int, int]>([1, 2])); % prints: [1]

function read<T narrows [a?: int, b: int], U narrows T>(x: U): int? => x?.a;
print.(read.<[b: int], [a: str, b: int]>([a= "text", b= 1])); % prints: null

function items<T, U narrows T>(xs: U[]): T[] => xs;
print.(items.<[int], [int, int]>([[1, 2]])); % prints: [[1]]

function keys<T narrows int, U narrows T>(xs: U{}): T{} => xs;
print.(keys.<int, 1 | 2>({1, 2})); % prints: {1, 2}
