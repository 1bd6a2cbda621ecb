function elements<T, U narrows T>(x: U{}): T{} => x; % error: 2303
function keys<T, U narrows T>(x: {U -> int}): {T -> int} => x; % error: 2303
function chain<T, U narrows T, V narrows U>(x: V[]): T[] => x; % error: 2303
function nested<T, U narrows T, V narrows U[]>(x: V[]): T[][] => x; % error: 2303
