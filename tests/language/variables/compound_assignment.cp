let var n = 7;
n -= 1; n *= 3; n /= 4; n ^= 2;
let var maybe: int? = null;
maybe ||= 5;
print.(maybe + n); % prints: 21
maybe &&= maybe + 1;
print.(maybe); % prints: 6
