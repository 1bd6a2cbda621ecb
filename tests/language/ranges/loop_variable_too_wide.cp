for i: 0 ... 9 from 0 to 11 do {}; % error: 2303
for i from 0 to 3 do { i = 1; };   % error: 2210
for i from 0.5 to 3 do {};         % error: 2303
