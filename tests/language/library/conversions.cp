print.([to_str.("a"), to_str.(2.0), to_str.(null), to_str.([b= "x"])]); % prints: ["a", "2.0", "null", "[b= \"x\"]"]
print.([1, 2].map.(to_str)); % prints: ["1", "2"]
print.([to_radix.(0, 2), to_radix.(10, 2), to_radix.(-35, 36), to_radix.(48879, 16)]); % prints: ["0", "1010", "-z", "beef"]
print.(to_radix.(-9223372036854775808, 2).count); % prints: 65
print.(attempt.(\() => to_radix.(1, 37))); % prints: [code= 3303, message= "`to_radix` takes a radix in 2 ... 36, not 37.", ok= false]

print.([parse_int.("-Zz", radix= 36), parse_int.("101", 2), parse_int.("8", radix= 8)]); % prints: [-1295, 5, null]
print.([parse_int.("", radix= 16), parse_int.("8000000000000000", radix= 16)]); % prints: [null, null]
print.(attempt.(\() => parse_int.("0", radix= 1)).ok); % prints: false

print.(["a€".bytes.(), "a😀".code_points.(), "".bytes.(), "".code_points.()]); % prints: [[97, 226, 130, 172], [97, 128512], [], []]
let bytes: mut (0 ... 255)[] = "naïve".bytes.();
bytes.[0] = 78;
print.([from_bytes.(bytes), from_bytes.([])]); % prints: ["Naïve", ""]
print.(from_bytes.([97, 226, 130, 98], lossy= true) == "a\u{fffd}b"); % prints: true
let stars: mut 42[] = [42, 42];
print.(from_bytes.(stars)); % prints: **
print.(from_bytes.([97, 226, 130])); % error: 3502
% says: Byte 0xE2, at index 1
