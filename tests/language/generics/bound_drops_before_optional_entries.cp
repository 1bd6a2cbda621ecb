function f<T narrows [int]>(t: T): [int, ?: str] => t;
print.(f.([1, 2.5])); % prints: [1]
