function f(v: anything): anything {
	if v is <int> || v is <float> then { return v * 2; };
	if v is <[name: str, age?: int]> && v?.age != null then { return [v.age + 1, v.count]; };
	if v is <int[]> then { return v.count; };
	if v == "x" then { return v.count; };
	return v;
}
print.([f.(2), f.(0.25), f.([name= "a", age= 1, more= 0]), f.(List.<int>([7])), f.("x"), f.([name= "b", z= 1])]);
% prints: [4, 0.5, [2, 2], 1, 1, [name= "b", z= 1]]
