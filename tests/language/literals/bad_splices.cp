let tail: [int, ?: int] = [2];
[#tail, 1];    % error: 2301
[#[a= 1]];     % error: 2301
[##[1, 2]];    % error: 2301
[#5];          % error: 2301
