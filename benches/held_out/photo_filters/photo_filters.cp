% A photo editor's filters: blur, sharpen, even out the tones, darken the corners, and make a thumbnail.

type Channel = 0 ... 255;
type Pixel = [red: Channel, green: Channel, blue: Channel];
type Image = [width: int, height: int, pixels: Pixel[]];
type Kernel = [weights: int[], divisor: int];

let BLUR: Kernel = [weights= [1, 2, 1, 2, 4, 2, 1, 2, 1], divisor= 16];
let SHARPEN: Kernel = [weights= [0, -1, 0, -1, 7, -1, 0, -1, 0], divisor= 3];

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function mix(sum: int, value: int): int => mod.(sum * 31 + value, 1_000_000_007);

function channel(value: int): Channel => max.(0, min.(value, 255));

function rgb(red: int, green: int, blue: int): Pixel => [
	red= channel.(red),
	green= channel.(green),
	blue= channel.(blue),
];

function brightness(($red, $green, $blue): Pixel): Channel =>
	(30 * red + 59 * green + 11 * blue) / 100;

function paint(width: int, height: int, colour_at: \(int, int) => Pixel): Image {
	let pixels: mut Pixel[] = [];
	for y from 0 to height do {
		for x from 0 to width do {
			pixels.append.(colour_at.(x, y));
		};
	};
	return [$width, $height, $pixels];
}

%%% Past its edges, an image repeats its outermost pixels. %%%
function pixel_at(image: Image, x: int, y: int): Pixel {
	let column = max.(0, min.(x, image.width - 1));
	let row = max.(0, min.(y, image.height - 1));
	return image.pixels.[row * image.width + column];
}

function make_photo(width: int, height: int): Image =>
	paint.(width, height, \(x, y) {
		let tile = if mod.(x / 24 + y / 24, 2) == 0 then 150 else 60;
		let noise = random_below.(41);
		return rgb.(x * 200 / width + noise, y * 200 / height + noise, tile + noise);
	});

function convolve(image: Image, kernel: Kernel): Image =>
	paint.(image.width, image.height, \(x, y) {
		let (var red, var green, var blue) = (0, 0, 0);
		for dy from 0 to 3 do {
			for dx from 0 to 3 do {
				let pixel = pixel_at.(image, x + dx - 1, y + dy - 1);
				let weight = kernel.weights.[dy * 3 + dx];
				red += pixel.red * weight;
				green += pixel.green * weight;
				blue += pixel.blue * weight;
			};
		};
		return rgb.(red / kernel.divisor, green / kernel.divisor, blue / kernel.divisor);
	});

function equalize(image: Image): Image {
	let at_most = List.filled.<int>(256, 0);
	for pixel of image.pixels do {
		at_most.[brightness.(pixel)] += 1;
	};
	for level from 1 to 256 do {
		at_most.[level] += at_most.[level - 1];
	};
	let pixels = image.pixels.map.(\(pixel) {
		let level = brightness.(pixel);
		let lift = at_most.[level] * 255 / image.pixels.count - level;
		return rgb.(pixel.red + lift, pixel.green + lift, pixel.blue + lift);
	});
	return [##image, $pixels];
}

function vignette(image: Image, $strength: float): Image =>
	paint.(image.width, image.height, \(x, y) {
		let across = float x / image.width - 0.5;
		let down = float y / image.height - 0.5;
		let light = 1.0 - strength * sqrt.(across * across + down * down);
		let ($red, $green, $blue) = pixel_at.(image, x, y);
		return rgb.(int (red * light), int (green * light), int (blue * light));
	});

function shrink(image: Image, factor: int): Image =>
	paint.(image.width / factor, image.height / factor, \(x, y) {
		let (var red, var green, var blue) = (0, 0, 0);
		for dy from 0 to factor do {
			for dx from 0 to factor do {
				let pixel = pixel_at.(image, x * factor + dx, y * factor + dy);
				red += pixel.red;
				green += pixel.green;
				blue += pixel.blue;
			};
		};
		let area = factor * factor;
		return rgb.(red / area, green / area, blue / area);
	});

function describe(name: str, image: Image): void {
	let checksum = image.pixels.fold.<int>(
		0,
		\(sum, p) => mix.(sum, p.red * 65_536 + p.green * 256 + p.blue),
	);
	print.("""{{ name }} {{ image.width }}x{{ image.height }}: {{ checksum }}""");
}

let width = parse_int.(args.0) as <int>;
let photo = make_photo.(width, width * 3 / 4);
let cleaned = convolve.(convolve.(photo, BLUR), SHARPEN);
describe.("cleaned", cleaned);
let finished = vignette.(equalize.(cleaned), strength= 0.8);
describe.("finished", finished);
describe.("thumbnail", shrink.(finished, 5));
