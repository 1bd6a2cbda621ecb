function same<T>(value: T): T => value;
function number<T narrows int>(value: T): T => value + 1; % error: 2303
function fresh<T>(): mut T[] => [];
let f = same;            % error: 2306
same.<int, int>(1);      % error: 2306
same.<int>("a");         % error: 2303
number.("a");            % error: 2302
number.<str>("a");       % error: 2302
let xs = fresh.();       % error: 2306
function entry<T>(value: T): anything => value.name; % error: 2304
