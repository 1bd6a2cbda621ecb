---@alias Stage fun(x: integer): integer

---@type fun(amount: integer): Stage
local function adder(amount) return function(x) return x + amount end end
---@type fun(factor: integer): Stage
local function scaler(factor) return function(x) return x * factor % 10007 end end
---@type fun(first: Stage, second: Stage): Stage
local function compose(first, second) return function(x) return second(first(x)) end end

---@return fun(): integer
local function counter()
	local count = 0
	return function()
		count = count + 1
		return count
	end
end

---@type fun(items: integer[], stage: Stage): integer[]
local function map(items, stage)
	local mapped = {}
	for i = 1, #items do mapped[i] = stage(items[i]) end
	return mapped
end

---@type fun(items: integer[], test: fun(x: integer): boolean): integer[]
local function filter(items, test)
	local kept, count = {}, 0
	for i = 1, #items do
		if test(items[i]) then
			count = count + 1
			kept[count] = items[i]
		end
	end
	return kept
end

---@type fun(items: integer[], so_far: integer, step: fun(so_far: integer, x: integer): integer): integer
local function fold(items, so_far, step)
	for i = 1, #items do so_far = step(so_far, items[i]) end
	return so_far
end

local numbers = {}
for i = 0, 999 do numbers[i + 1] = i end
local next_turn = counter()
local total = 0
for _ = 1, tonumber(arg[1]) do
	local turn = next_turn()
	local stage = compose(adder(turn), compose(scaler(turn % 13 + 2), adder(7)))
	local cutoff = turn * 17 % 5000
	local kept = filter(map(numbers, stage), function(x) return x > cutoff end)
	total = (total + fold(kept, 0, function(so_far, x) return so_far + x end)) % 1000000007
end
print(string.format("%d", total))
