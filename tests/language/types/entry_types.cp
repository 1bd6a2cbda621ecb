type Row = [id: 0 ... 9, tags: [str, ?: sym], note?: str];
function a(x: Row.id): 0 ... 9 => x;
function b(x: Row.tags.0): str => x;
function c(x: Row.note): str => x;   % error: 2303
function d(x: Row.tags.1): sym => x; % error: 2303
type E = Row.nope;                   % error: 2304
type F = Row.tags.2;                 % error: 2304
