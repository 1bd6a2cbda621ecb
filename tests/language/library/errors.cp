let xs: mut [int][] = [];
List.<[a: int]>().sort.(); % error: 2301
xs.append.("a");         % error: 2303
xs.push.([1]);           % error: 2304
xs.filter.(\(x) => x.0); % error: 2303
xs.map.(\(a, b) => a);   % error: 2303
sqrt.("4");              % error: 2303
bit_and.(1.0, 1);        % error: 2303
print.(1, 2);            % error: 2306
parse_json.("1");        % error: 2306
let text: str? = null;
text?.trim.();           % error: 2305
