function f<T narrows [int]>(ts: T[]): [int][] => ts;
function g<T narrows [int]>(ts: T[]): [int, ?: str][] => ts; % error: 2303
