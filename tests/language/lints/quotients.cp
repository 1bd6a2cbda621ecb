let var (hits, tries, share) = (7, 2, 0.0);
share = hits / tries; % warning: 2501 % says: `hits / float tries`
share += hits / tries; % warning: 2501
print.(ceil.(hits / tries)); % prints: 3.0 % warning: 2501
print.(float (hits / tries)); % prints: 3.0 % warning: 2501
print.(hits / tries * 0.5); % prints: 1.5 % warning: 2501
print.(0.5 * (hits / tries)); % prints: 1.5 % warning: 2501
print.(1 / 2 < share); % prints: true % warning: 2501
print.(max.(hits / tries, 0.5)); % prints: 3.0 % warning: 2501
function mean(sum: int, count: int): float => sum / count; % warning: 2501

print.([hits / float tries, float hits / tries, 0.5 * hits / tries]); % prints: [3.5, 3.5, 1.75]
print.([sqrt.(int (hits / tries) + 1), floor.(int (hits / tries)), sqrt.(8 / 2)]); % prints: [2.0, 3.0, 2.0]
let either: int | float = hits / tries;
print.(either); % prints: 3
