let good = attempt.(\() => 1 + 1);
let quiet = attempt.(\() { print.("ran"); }); % prints: ran
let bad = attempt.(\() => panic.("stop"));
if good.ok then { print.(good.value * 2); }; % prints: 4
print.(quiet); % prints: [ok= true, value= null]
unless bad.ok then { print.([bad.code, bad.message]); }; % prints: [3303, "stop"]
