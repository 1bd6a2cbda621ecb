// @ts-check
"use strict";

// A pixel is one number, 0xRRGGBB, so that an image fits in a typed array.
/** @typedef {{width: number, height: number, pixels: Int32Array}} Picture */
/** @typedef {{weights: number[], divisor: number}} Kernel */

const BLUR = { weights: [1, 2, 1, 2, 4, 2, 1, 2, 1], divisor: 16 };
const SHARPEN = { weights: [0, -1, 0, -1, 7, -1, 0, -1, 0], divisor: 3 };

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(sum: number, value: number) => number} */
const mix = (sum, value) => (sum * 31 + value) % 1_000_000_007;

/** @type {(value: number, most: number) => number} */
const clamp = (value, most) => Math.max(0, Math.min(value | 0, most));
/** @type {(red: number, green: number, blue: number) => number} */
const rgb = (red, green, blue) => (clamp(red, 255) << 16) | (clamp(green, 255) << 8) | clamp(blue, 255);
/** @type {(pixel: number) => number} */
const redOf = (pixel) => pixel >> 16;
/** @type {(pixel: number) => number} */
const greenOf = (pixel) => (pixel >> 8) & 255;
/** @type {(pixel: number) => number} */
const blueOf = (pixel) => pixel & 255;
/** @type {(pixel: number) => number} */
const brightness = (pixel) => ((30 * redOf(pixel) + 59 * greenOf(pixel) + 11 * blueOf(pixel)) / 100) | 0;

/** @type {(width: number, height: number, colourAt: (x: number, y: number) => number) => Picture} */
function paint(width, height, colourAt) {
	const pixels = new Int32Array(width * height);
	for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) pixels[y * width + x] = colourAt(x, y);
	return { width, height, pixels };
}

/** @type {(image: Picture, x: number, y: number) => number} */
const pixelAt = (image, x, y) => image.pixels[clamp(y, image.height - 1) * image.width + clamp(x, image.width - 1)];

/** @type {(width: number, height: number) => Picture} */
function makePhoto(width, height) {
	return paint(width, height, (x, y) => {
		const tile = (Math.floor(x / 24) + Math.floor(y / 24)) % 2 === 0 ? 150 : 60, noise = randomBelow(41);
		return rgb(x * 200 / width + noise, y * 200 / height + noise, tile + noise);
	});
}

/** @type {(image: Picture, kernel: Kernel) => Picture} */
function convolve(image, kernel) {
	return paint(image.width, image.height, (x, y) => {
		let red = 0, green = 0, blue = 0;
		for (let dy = 0; dy < 3; dy++) {
			for (let dx = 0; dx < 3; dx++) {
				const pixel = pixelAt(image, x + dx - 1, y + dy - 1), weight = kernel.weights[dy * 3 + dx];
				red += redOf(pixel) * weight;
				green += greenOf(pixel) * weight;
				blue += blueOf(pixel) * weight;
			}
		}
		return rgb(red / kernel.divisor, green / kernel.divisor, blue / kernel.divisor);
	});
}

/** @type {(image: Picture) => Picture} */
function equalize(image) {
	const atMost = new Int32Array(256);
	for (let i = 0; i < image.pixels.length; i++) atMost[brightness(image.pixels[i])]++;
	for (let level = 1; level < 256; level++) atMost[level] += atMost[level - 1];
	const pixels = image.pixels.map((pixel) => {
		const level = brightness(pixel), lift = Math.floor(atMost[level] * 255 / image.pixels.length) - level;
		return rgb(redOf(pixel) + lift, greenOf(pixel) + lift, blueOf(pixel) + lift);
	});
	return { width: image.width, height: image.height, pixels };
}

/** @type {(image: Picture, strength: number) => Picture} */
function vignette(image, strength) {
	return paint(image.width, image.height, (x, y) => {
		const across = x / image.width - 0.5, down = y / image.height - 0.5;
		const light = 1 - strength * Math.sqrt(across * across + down * down), pixel = pixelAt(image, x, y);
		return rgb(redOf(pixel) * light, greenOf(pixel) * light, blueOf(pixel) * light);
	});
}

/** @type {(image: Picture, factor: number) => Picture} */
function shrink(image, factor) {
	return paint(Math.floor(image.width / factor), Math.floor(image.height / factor), (x, y) => {
		let red = 0, green = 0, blue = 0;
		for (let dy = 0; dy < factor; dy++) {
			for (let dx = 0; dx < factor; dx++) {
				const pixel = pixelAt(image, x * factor + dx, y * factor + dy);
				red += redOf(pixel);
				green += greenOf(pixel);
				blue += blueOf(pixel);
			}
		}
		const area = factor * factor;
		return rgb(red / area, green / area, blue / area);
	});
}

/** @type {(name: string, image: Picture) => void} */
function describe(name, image) {
	console.log(`${name} ${image.width}x${image.height}: ${image.pixels.reduce(mix, 0)}`);
}

const width = Number(process.argv[2]);
const photo = makePhoto(width, Math.floor(width * 3 / 4));
const cleaned = convolve(convolve(photo, BLUR), SHARPEN);
describe("cleaned", cleaned);
const finished = vignette(equalize(cleaned), 0.8);
describe("finished", finished);
describe("thumbnail", shrink(finished, 5));
