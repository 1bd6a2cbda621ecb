---@param cx number
---@param cy number
---@return integer
local function escape_time(cx, cy)
	local x, y, turns = 0.0, 0.0, 0
	while turns < 200 and x * x + y * y <= 4.0 do
		x, y = x * x - y * y + cx, 2.0 * x * y + cy
		turns = turns + 1
	end
	return turns
end

local size = tonumber(arg[1]) --[[@as integer]]
local total = 0
for row = 0, size - 1 do
	for column = 0, size - 1 do
		total = total + escape_time(3.0 * column / size - 2.0, 3.0 * row / size - 1.5)
	end
end
print(string.format("%d", total))
