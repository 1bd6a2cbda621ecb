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

---@param limit integer
---@return integer
local function count_primes(limit)
	local composite = bytes(limit)
	local primes = 0
	for n = 2, limit - 1 do
		if composite[n] == 0 then
			primes = primes + 1
			for multiple = n * n, limit - 1, n do composite[multiple] = 1 end
		end
	end
	return primes
end

local limit = tonumber(arg[1]) --[[@as integer]]
local total = 0
for extra = 0, 19 do total = total + count_primes(limit + 100 * extra) end
print(string.format("%d", total))
