---@alias Move {step: integer[], stride?: integer, drift?: integer}

---@param i integer
---@return Move
local function make_move(i)
	local choice = i % 4
	if choice == 0 then return { step = { i % 7, i % 5 } } end
	if choice == 1 then return { step = { i % 3, i % 11, 2 }, stride = 3 } end
	if choice == 2 then return { step = { 1, i % 13 }, drift = i % 9 } end
	return { step = { i % 17, 4, i % 6 }, stride = 2, drift = 5 }
end

---@type fun(x: integer, y: integer, z: integer, move: Move): integer, integer, integer
local function apply(x, y, z, move)
	local step = move.step
	local dx, dy, dz = step[1], step[2], step[3] or 1
	local stride = move.stride or 1
	local drift = move.drift or stride * 2
	return (y + dx * stride) % 0x10000, (z + dy * stride + drift) % 0x10000, (x + dz) % 0x10000
end

local moves = {}
for i = 0, 999 do moves[i + 1] = make_move(i) end
local x, y, z, total = 0, 0, 0, 0
for _ = 1, tonumber(arg[1]) do
	for i = 1, #moves do x, y, z = apply(x, y, z, moves[i]) end
	total = total + x + y + z
end
print(string.format("%d", total))
