List.();                % error: 2306
List.<int, int>();      % error: 2306
List.<int>(1, 2);       % error: 2306
List.<int>(["a"]);      % error: 2303
Map.<int, int>([1, 2]); % error: 2303
Dict.<int>(5);          % error: 2303
List.(5);               % error: 2303
