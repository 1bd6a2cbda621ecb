print.(["a\"b\\c", "\n\t\r\u{1}é"]); % prints: ["a\"b\\c", "\n\t\r\u{1}é"]
print.([`a b`= .`c d`, plain= .OK]); % prints: [`a b`= .`c d`, plain= .OK]
print.([Map.<int, int>(), Set.<int>(), Dict.<int>(), List.<int>()]); % prints: [{}, {}, [], []]
print.({[1, "a"] -> {2}}); % prints: {[1, "a"] -> {2}}
