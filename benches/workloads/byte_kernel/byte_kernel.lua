local floor, min = math.floor, math.min

local has_ffi, ffi = pcall(require, "ffi")
--- Zeroes indexed from 1: real bytes on LuaJIT, a table elsewhere.
---@param count integer
---@return integer[]
local function bytes(count)
	if has_ffi then return ffi.new("uint8_t[?]", count + 1) end
	local items = {}
	for i = 1, count do items[i] = 0 end
	return items
end

---@type fun(source: integer[], target: integer[], size: integer, amount: integer)
local function brighten(source, target, size, amount)
	for i = 1, size do target[i] = min(source[i] + amount, 255) end
end

---@type fun(source: integer[], target: integer[], size: integer)
local function blend(source, target, size)
	for i = 1, size do target[i] = floor((source[i] + target[i]) / 2) end
end

---@type fun(pixels: integer[], size: integer): integer
local function sum(pixels, size)
	local total = 0
	for i = 1, size do total = total + pixels[i] end
	return total
end

---@type fun(pixels: integer[], size: integer, threshold: integer): integer
local function count_above(pixels, size, threshold)
	local count = 0
	for i = 1, size do
		if pixels[i] > threshold then count = count + 1 end
	end
	return count
end

local frames = tonumber(arg[1]) --[[@as integer]]
local size = frames * 100
local picture, bright, canvas = bytes(size), bytes(size), bytes(size)
for i = 0, size - 1 do picture[i + 1] = (i * 7 + i % 13) % 256 end
local light, highlights = 0, 0
for frame = 0, frames - 1 do
	brighten(picture, bright, size, frame % 64)
	blend(bright, canvas, size)
	light = light + sum(canvas, size)
	highlights = highlights + count_above(canvas, size, 200)
end
print(string.format("%d %d", light, highlights))
