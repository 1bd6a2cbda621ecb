function grow(n: 0 ... 4611686018427387904): 0 ... 9223372036854775807 => n * 2; % error: 2303
function size(n: int): 0 ... 9223372036854775807 => abs.(n); % error: 2303
function shift(n: 0 ... 255, by: int): 0 ... 9223372036854775807 => shl.(n, by); % error: 2303
