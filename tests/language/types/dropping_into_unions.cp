let wide = [a= 1, b= "x", c= true];
let most: [a: int] | [a: int, b: str] = wide;
let whole: [a: int] | Object = wide;
let literal: [int] | [int, int] | str = [1, 2, 3];
let list: [int, int] | int[] = [1, 2, 3];
print.([most, whole, literal, list]); % prints: [[a= 1, b= "x"], [a= 1, b= "x", c= true], [1, 2], [1, 2, 3]]
