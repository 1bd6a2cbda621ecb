local floor = math.floor
local state = 1
---@param limit integer
---@return integer
local function random_below(limit)
	state = (state * 1664525 + 1013904223) % 4294967296
	return floor(state / 256) % limit
end

---@param items integer[]
---@param first integer
---@param last integer
local function quicksort(items, first, last)
	if first >= last then return end
	local pivot, low, high = items[floor((first + last) / 2)], first, last
	while low <= high do
		while items[low] < pivot do low = low + 1 end
		while items[high] > pivot do high = high - 1 end
		if low <= high then
			items[low], items[high] = items[high], items[low]
			low, high = low + 1, high - 1
		end
	end
	quicksort(items, first, high)
	quicksort(items, low, last)
end

local count = tonumber(arg[1]) --[[@as integer]]
local items = {}
for i = 1, count do items[i] = random_below(10000000) end
quicksort(items, 1, count)
local checksum = 0
for i = 1, count do checksum = (checksum * 31 + items[i]) % 1000003 end
print(string.format("%d", checksum))
