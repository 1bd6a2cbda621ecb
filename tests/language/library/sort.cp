let small: mut (-128 .. 128)[] = [5, -128, 127, -1];
small.sort.();
print.(small); % prints: [-128, -1, 5, 127]
let floats: mut float[] = [2.5, -1.5, -3.0, 0.0];
floats.sort.();
print.(floats); % prints: [-3.0, -1.5, 0.0, 2.5]
let nan = exp.(1000.0) - exp.(1000.0);
let odd: mut float[] = [nan, 0.0, 1.0, -0.0, -1.0, 0.0];
odd.sort.();
print.(odd); % prints: [-1.0, 0.0, -0.0, 0.0, 1.0, nan]
let mixed: mut (int | float)[] = [2, 1.0, 1, 0.5];
mixed.sort.();
print.(mixed); % prints: [0.5, 1.0, 1, 2]
let words: mut str[] = ["long prefix b", "é", "a\u{0}", "long prefix a", "a", "", "Z"];
words.sort.();
print.(words); % prints: ["", "Z", "a", "a\u{0}", "long prefix a", "long prefix b", "é"]
