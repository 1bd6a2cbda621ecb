% Lists of a one-byte range: brighten a picture, blend it into another, and measure the result.

type Byte = 0 ... 255;

function brighten(source: Byte[], target: mut Byte[], amount: Byte): void {
	for i from 0 to source.count do {
		target.[i] = min.(source.[i] + amount, 255);
	};
}

function blend(source: Byte[], target: mut Byte[]): void {
	for i from 0 to source.count do {
		target.[i] = (source.[i] + target.[i]) / 2;
	};
}

function sum(pixels: Byte[]): int {
	let var total = 0;
	for pixel of pixels do {
		total += pixel;
	};
	return total;
}

function count_above(pixels: Byte[], threshold: Byte): int {
	let var count = 0;
	for pixel of pixels do {
		if pixel > threshold then {
			count += 1;
		};
	};
	return count;
}

let frames = parse_int.(args.0) as <int>;
let size = frames * 100;
let picture = List.<Byte>();
for i from 0 to size do {
	picture.append.(mod.(i * 7 + mod.(i, 13), 256));
};
let bright = List.filled.<Byte>(size, 0);
let canvas = List.filled.<Byte>(size, 0);
let var light = 0;
let var highlights = 0;
for frame from 0 to frames do {
	brighten.(picture, bright, mod.(frame, 64));
	blend.(bright, canvas);
	light += sum.(canvas);
	highlights += count_above.(canvas, 200);
};
print.("""{{ light }} {{ highlights }}""");
