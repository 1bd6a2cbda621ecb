let pixel: [0 ... 255, .ON | .OFF] = [1, .ON];
let var copy = pixel;
copy = [256, .ON]; % error: 2303
let var state = pixel.1;
state = .OFF;
state = .BROKEN;   % error: 2303
