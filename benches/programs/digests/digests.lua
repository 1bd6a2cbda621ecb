local bit = require("bit")
local band, bor, bxor, bnot = bit.band, bit.bor, bit.bxor, bit.bnot
local shl, shr, rotate, word, hex = bit.lshift, bit.rshift, bit.ror, bit.tobit, bit.tohex

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(count: integer, degree: integer): integer[]
local function root_fractions(count, degree)
	local fractions, candidate = {}, 2
	while #fractions < count do
		local divisor = 2
		while candidate % divisor ~= 0 do divisor = divisor + 1 end
		if divisor == candidate then
			fractions[#fractions + 1] = word(floor(candidate ^ (1 / degree) % 1 * 4294967296))
		end
		candidate = candidate + 1
	end
	return fractions
end

local INITIAL_STATE, ROUND_CONSTANTS, CRC_TABLE = root_fractions(8, 2), root_fractions(64, 3), {}
for byte = 0, 255 do
	local crc = byte
	for _ = 1, 8 do crc = band(crc, 1) == 1 and bxor(shr(crc, 1), 0xedb88320) or shr(crc, 1) end
	CRC_TABLE[byte] = crc
end

---@type fun(bytes: integer[]): integer
local function crc32(bytes)
	local crc = word(0xffffffff)
	for i = 1, #bytes do crc = bxor(CRC_TABLE[band(bxor(crc, bytes[i]), 255)], shr(crc, 8)) end
	return word(bnot(crc))
end

---@type fun(bytes: integer[], at: integer): integer
local function read_word(bytes, at)
	return bor(shl(bytes[at], 24), shl(bytes[at + 1], 16), shl(bytes[at + 2], 8), bytes[at + 3])
end

---@type fun(bytes: integer[], value: integer)
local function append_word(bytes, value)
	for shift = 24, 0, -8 do bytes[#bytes + 1] = band(shr(value, shift), 255) end
end

---@type fun(state: integer[], w: integer[], bytes: integer[], offset: integer)
local function compress(state, w, bytes, offset)
	for i = 1, 16 do w[i] = read_word(bytes, offset + 4 * (i - 1)) end
	for i = 17, 64 do
		local x, y = w[i - 15], w[i - 2]
		local s0 = bxor(rotate(x, 7), rotate(x, 18), shr(x, 3))
		local s1 = bxor(rotate(y, 17), rotate(y, 19), shr(y, 10))
		w[i] = word(w[i - 16] + s0 + w[i - 7] + s1)
	end
	local a, b, c, d = state[1], state[2], state[3], state[4]
	local e, f, g, h = state[5], state[6], state[7], state[8]
	for i = 1, 64 do
		local choice = bxor(band(e, f), band(bnot(e), g))
		local majority = bxor(band(a, b), band(a, c), band(b, c))
		local s1 = bxor(rotate(e, 6), rotate(e, 11), rotate(e, 25))
		local s0 = bxor(rotate(a, 2), rotate(a, 13), rotate(a, 22))
		local t = h + s1 + choice + ROUND_CONSTANTS[i] + w[i]
		h, g, f, e = g, f, e, word(d + t)
		d, c, b, a = c, b, a, word(t + s0 + majority)
	end
	local results = { a, b, c, d, e, f, g, h }
	for i = 1, 8 do state[i] = word(state[i] + results[i]) end
end

---@type fun(bytes: integer[]): integer[]
local function sha256(bytes)
	local state, schedule, tail = {}, {}, {}
	for i = 1, 8 do state[i] = INITIAL_STATE[i] end
	local whole = #bytes - #bytes % 64
	for offset = 1, whole, 64 do compress(state, schedule, bytes, offset) end
	for i = whole + 1, #bytes do tail[i - whole] = bytes[i] end
	tail[#tail + 1] = 128
	while #tail % 64 ~= 56 do tail[#tail + 1] = 0 end
	append_word(tail, shr(#bytes, 29))
	append_word(tail, #bytes * 8)
	for offset = 1, #tail, 64 do compress(state, schedule, tail, offset) end
	return state
end

---@type fun(): integer[]
local function make_file()
	local bytes = {}
	for i = 1, random_below(16384) do bytes[i] = random_below(256) end
	return bytes
end

local manifest, total = {}, 0
for _ = 1, tonumber(arg[1]) do
	local file = make_file()
	total = total + #file
	for _, part in ipairs(sha256(file)) do append_word(manifest, part) end
	append_word(manifest, crc32(file))
end
local parts = {}
for i, part in ipairs(sha256(manifest)) do parts[i] = hex(part) end
print(string.format("bytes %d", total))
print("sha256 " .. table.concat(parts))
print("crc32 " .. hex(crc32(manifest)))
