seed_random.(42);
let first = [random.(), random.()];
seed_random.(42);
print.(first == [random.(), random.()]); % prints: true
print.(first.0 == first.1); % prints: false
let var sum = 0.0;
for _ from 0 to 10000 do {
	let x = random.();
	assert.(x >= 0 && x < 1);
	sum += x;
};
print.(round.(sum / 1000)); % prints: 5.0
