type Low = -9223372036854775808 .. -9223372036854775806;
type High = 9223372036854775807 .. 9223372036854775805;
let low: Low = -9223372036854775808;
let high: High = 9223372036854775807;
print.(high + 1 == low); % prints: true
print.(abs.(low));       % prints: -9223372036854775808
print.(-low);            % prints: -9223372036854775808
