---@param n integer
---@return integer
local function chain_length(n)
	local steps = 1
	while n ~= 1 do
		if n % 2 == 0 then n = n / 2 else n = 3 * n + 1 end
		steps = steps + 1
	end
	return steps
end

local limit = tonumber(arg[1]) --[[@as integer]]
local best, longest = 1, 1
for start = 1, limit - 1 do
	local steps = chain_length(start)
	if steps > longest then best, longest = start, steps end
end
print(string.format("%d %d", best, longest))
