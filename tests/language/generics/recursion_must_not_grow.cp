function nest<T>(value: T): int => nest.([value]);   % error: 2308
function ping<T>(value: T): int => pong.([value]);   % error: 2308
function pong<U>(value: U): int => ping.(value);
type Nest<T> = [T, Nest.<[T]>?];                     % error: 2308
