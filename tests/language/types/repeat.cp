let rgb: (0 ... 255)[3] = [1, 2, 3];
let none: int(0) = [];
print.([rgb.2, none.count]); % prints: [3, 0]
