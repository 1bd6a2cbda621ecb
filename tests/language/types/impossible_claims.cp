1 as <float>;        % error: 2301
"a" as <int?>;       % error: 2301
[1] as <[int, int]>; % error: 2301
