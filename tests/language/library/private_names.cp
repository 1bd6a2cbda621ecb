% What only the library's own code may name does not exist for a program.
let xs: mut int[] = [1];
xs.get_unchecked.(5); % error: 2304
List.with_room.<int>(5); % error: 2304
select.(true, 1, 2); % error: 2101
let n: Count = 1; % error: 2101
% A method is not a function of its type, nor the reverse.
List.map.(xs, \(x: int) => x); % error: 2304
xs.filled.(1, 1); % error: 2304
