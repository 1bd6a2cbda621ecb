print.(["ab".pad_end.(4), "東".pad_end.(5, fill= "-="), "abc".pad_end.(-1), "".pad_end.(3, "口")]); % prints: ["ab  ", "東-=-", "abc", "口 "]
print.(["\u{2003}\t x ".trim_start.(), " x\u{a0}\n".trim_end.(), "  ".trim_end.()]); % prints: ["x ", " x", ""]
print.(["one\u{3000}twö \r\n three".words.(), " \t".words.(), "".words.()]); % prints: [["one", "twö", "three"], [], []]
print.(["A\u{30a}".normalize.().code_points.(), "\u{212b}".normalize.().code_points.()]); % prints: [[197], [197]]
print.(["\u{1112}\u{1161}\u{11ab}".normalize.(), "ﬁ".normalize.(), "".normalize.()]); % prints: ["한", "ﬁ", ""]
print.("x".pad_end.(3, fill= "")); % error: 3303
% says: `pad_end`
