function chosen(): \(int) => int => abs;
print.([print === print, sqrt == sqrt, chosen.() === abs, sin == cos]); % prints: [true, true, true, false]
print.({sqrt, sqrt, exp}.count); % prints: 2
print.(parse_json.<int> === parse_json.<str>); % prints: false

let filled = List.filled.<int>;
print.(filled.(2, 7)); % prints: [7, 7]
