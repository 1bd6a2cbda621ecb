print.(["42".pad_start.(5), "42".pad_start.(5, fill= "0"), "42".pad_start.(4, "*")]); % prints: ["   42", "00042", "**42"]
print.(["wide".pad_start.(4), "wide".pad_start.(-1), "".pad_start.(2)]); % prints: ["wide", "wide", "  "]

% The width is in columns: not in bytes, nor in code points.
print.(["ñ".pad_start.(2), "東京".pad_start.(6), "n\u{303}".pad_start.(2).count]); % prints: [" ñ", "  東京", 4]
print.(["x".pad_start.(6, fill= "ab"), "x".pad_start.(4, fill= "口")]); % prints: ["ababax", "口 x"]

let aligned: \(int) => str = "9".pad_start;
print.([aligned.(2)]); % prints: [" 9"]

"x".pad_start.(3, fill= ""); % error: 3303 % warning: 2505
% says: at least one column wide
