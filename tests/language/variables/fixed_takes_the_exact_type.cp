let three = 1 + 2;
let small: 0 ... 5 = three;
print.(small); % prints: 3
