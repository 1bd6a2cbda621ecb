let text = " a ";
let numbers: mut int[] = [3, 1, 2];
text.trim.(); % warning: 2505
max.(1, 2); % warning: 2505
numbers.contains.(1); % warning: 2505
numbers.map.(\(n) => abs.(n) * 2); % warning: 2505
if text != "" then text.upper.(); % warning: 2505
switch text { case " a " -> text.lower.() } default {}; % warning: 2505
function test_sum(): bool => 1 + 1 == 2; % warning: 2505

_ = text.trim.();
numbers.pop.();
random.();
attempt.(\() => 1 / numbers.0);
parse_json.<int>("1");
numbers.filter.(\(n) { write.(n); return true; });
function test_parity(n: int): bool => mod.(n, 2) == 0;
function test_data(): int => 1;
print.(test_data.()); % prints: 311
