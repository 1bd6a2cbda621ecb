-- An image keeps a list for each channel, which saves a table for each pixel.
---@alias Image {width: integer, height: integer, red: integer[], green: integer[], blue: integer[]}
---@alias Kernel {weights: integer[], divisor: integer}

local min, max = math.min, math.max
local BLUR = { weights = { 1, 2, 1, 2, 4, 2, 1, 2, 1 }, divisor = 16 }
local SHARPEN = { weights = { 0, -1, 0, -1, 7, -1, 0, -1, 0 }, divisor = 3 }

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(sum: integer, value: integer): integer
local function mix(sum, value) return (sum * 31 + value) % 1000000007 end

---@type fun(value: number): integer
local function channel(value) return max(0, min(floor(value), 255)) end

---@type fun(red: integer, green: integer, blue: integer): integer
local function brightness(red, green, blue) return floor((30 * red + 59 * green + 11 * blue) / 100) end

---@type fun(width: integer, height: integer, colour_at: fun(x: integer, y: integer): (number, number, number)): Image
local function paint(width, height, colour_at)
	local reds, greens, blues = {}, {}, {}
	for y = 0, height - 1 do
		for x = 0, width - 1 do
			local i, red, green, blue = y * width + x + 1, colour_at(x, y)
			reds[i], greens[i], blues[i] = channel(red), channel(green), channel(blue)
		end
	end
	return { width = width, height = height, red = reds, green = greens, blue = blues }
end

---@type fun(image: Image, x: integer, y: integer): integer, integer, integer
local function pixel_at(image, x, y)
	local i = max(0, min(y, image.height - 1)) * image.width + max(0, min(x, image.width - 1)) + 1
	return image.red[i], image.green[i], image.blue[i]
end

---@type fun(width: integer, height: integer): Image
local function make_photo(width, height)
	return paint(width, height, function(x, y)
		local tile, noise = (floor(x / 24) + floor(y / 24)) % 2 == 0 and 150 or 60, random_below(41)
		return x * 200 / width + noise, y * 200 / height + noise, tile + noise
	end)
end

---@type fun(image: Image, kernel: Kernel): Image
local function convolve(image, kernel)
	return paint(image.width, image.height, function(x, y)
		local red, green, blue = 0, 0, 0
		for dy = 0, 2 do
			for dx = 0, 2 do
				local weight, r, g, b = kernel.weights[dy * 3 + dx + 1], pixel_at(image, x + dx - 1, y + dy - 1)
				red, green, blue = red + r * weight, green + g * weight, blue + b * weight
			end
		end
		return red / kernel.divisor, green / kernel.divisor, blue / kernel.divisor
	end)
end

---@type fun(image: Image): Image
local function equalize(image)
	local at_most, count = {}, #image.red
	for level = 0, 255 do at_most[level] = 0 end
	for i = 1, count do
		local level = brightness(image.red[i], image.green[i], image.blue[i])
		at_most[level] = at_most[level] + 1
	end
	for level = 1, 255 do at_most[level] = at_most[level] + at_most[level - 1] end
	return paint(image.width, image.height, function(x, y)
		local red, green, blue = pixel_at(image, x, y)
		local level = brightness(red, green, blue)
		local lift = floor(at_most[level] * 255 / count) - level
		return red + lift, green + lift, blue + lift
	end)
end

---@type fun(image: Image, strength: number): Image
local function vignette(image, strength)
	return paint(image.width, image.height, function(x, y)
		local across, down = x / image.width - 0.5, y / image.height - 0.5
		local light = 1 - strength * math.sqrt(across * across + down * down)
		local red, green, blue = pixel_at(image, x, y)
		return red * light, green * light, blue * light
	end)
end

---@type fun(image: Image, factor: integer): Image
local function shrink(image, factor)
	return paint(floor(image.width / factor), floor(image.height / factor), function(x, y)
		local red, green, blue, area = 0, 0, 0, factor * factor
		for dy = 0, factor - 1 do
			for dx = 0, factor - 1 do
				local r, g, b = pixel_at(image, x * factor + dx, y * factor + dy)
				red, green, blue = red + r, green + g, blue + b
			end
		end
		return red / area, green / area, blue / area
	end)
end

---@type fun(name: string, image: Image)
local function describe(name, image)
	local checksum = 0
	for i = 1, #image.red do checksum = mix(checksum, image.red[i] * 65536 + image.green[i] * 256 + image.blue[i]) end
	print(string.format("%s %dx%d: %d", name, image.width, image.height, checksum))
end

local width = tonumber(arg[1])
local photo = make_photo(width, floor(width * 3 / 4))
local cleaned = convolve(convolve(photo, BLUR), SHARPEN)
describe("cleaned", cleaned)
local finished = vignette(equalize(cleaned), 0.8)
describe("finished", finished)
describe("thumbnail", shrink(finished, 5))
