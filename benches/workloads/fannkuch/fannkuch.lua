---@param order integer[]
---@param pile integer[]
---@param n integer
---@return integer
local function count_flips(order, pile, n)
	for i = 1, n do pile[i] = order[i] end
	local flips = 0
	while pile[1] ~= 1 do
		local low, high = 1, pile[1]
		while low < high do
			pile[low], pile[high] = pile[high], pile[low]
			low, high = low + 1, high - 1
		end
		flips = flips + 1
	end
	return flips
end

---@param order integer[]
---@param turns integer[]
---@param n integer
---@return boolean
local function next_permutation(order, turns, n)
	for last = 2, n do
		local first = order[1]
		for i = 1, last - 1 do order[i] = order[i + 1] end
		order[last] = first
		if turns[last] < last then
			turns[last] = turns[last] + 1
			return true
		end
		turns[last] = 1
	end
	return false
end

local n = tonumber(arg[1]) --[[@as integer]]
local order, pile, turns = {}, {}, {}
for i = 1, n do order[i], pile[i], turns[i] = i, 0, 1 end
local most, checksum, sign = 0, 0, 1
repeat
	local flips = count_flips(order, pile, n)
	if flips > most then most = flips end
	checksum = checksum + sign * flips
	sign = -sign
until not next_permutation(order, turns, n)
print(string.format("%d %d", checksum, most))
