[1] as <float[]>; % error: 2301
({1} as <float{}>); % error: 2301
[a= 1] as <[:float]>; % error: 2301
[[1]] as <[float][]>; % error: 2301
[1.0] as <float[]>;
