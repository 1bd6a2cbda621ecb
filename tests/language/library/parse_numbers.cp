let ints: str[] = ["0", "+7", "-9223372036854775808", "9223372036854775808", "", " 1", "1.0"];
print.(ints.map.(\(text) => parse_int.(text))); % prints: [0, 7, -9223372036854775808, null, null, null, null]
let floats: str[] = ["1", "-.5", "6.02e23", "1e999", "-inf", "Infinity", "Nan", "1,5"];
print.(floats.map.(\(text) => parse_float.(text))); % prints: [1.0, -0.5, 6.02e23, null, -inf, null, null, null]
print.([parse_int.("1"), parse_int.("2")]); % prints: [1, 2]
