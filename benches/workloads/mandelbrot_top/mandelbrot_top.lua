local size = tonumber(arg[1]) --[[@as integer]]
---@type integer
local total = 0
for row = 0, size - 1 do
	for column = 0, size - 1 do
		local cx, cy = 3.0 * column / size - 2.0, 3.0 * row / size - 1.5
		local x, y, turns = 0.0, 0.0, 0
		while turns < 200 and x * x + y * y <= 4.0 do
			x, y = x * x - y * y + cx, 2.0 * x * y + cy
			turns = turns + 1
		end
		total = total + turns
	end
end
print(string.format("%d", total))
