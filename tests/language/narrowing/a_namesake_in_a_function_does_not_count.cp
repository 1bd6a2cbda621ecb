let var n: int? = 1;
function other(): void { let var n: int? = 2; n = null; }
other.();
if n != null then { print.(n + 1); }; % prints: 2
