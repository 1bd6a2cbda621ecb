---@alias Expression
---| {kind: "number", value: integer}
---| {kind: "variable", slot: integer}
---| {kind: "add" | "multiply", left: Expression, right: Expression}
---| {kind: "if_even", test: Expression, yes: Expression, no: Expression}

local floor = math.floor
local state = 1
---@param limit integer
---@return integer
local function random_below(limit)
	state = (state * 1664525 + 1013904223) % 4294967296
	return floor(state / 256) % limit
end

---@param depth integer
---@return Expression
local function grow(depth)
	if depth == 0 then
		if random_below(2) == 0 then return { kind = "number", value = random_below(100) } end
		return { kind = "variable", slot = random_below(3) + 1 }
	end
	local choice = random_below(5)
	if choice < 4 then
		return { kind = choice < 2 and "add" or "multiply", left = grow(depth - 1), right = grow(depth - 1) }
	end
	return { kind = "if_even", test = grow(depth - 1), yes = grow(depth - 1), no = grow(depth - 1) }
end

---@param e Expression
---@param variables integer[]
---@return integer
local function evaluate(e, variables)
	local kind = e.kind
	if kind == "number" then
		return e.value
	elseif kind == "variable" then
		return variables[e.slot]
	elseif kind == "add" then
		return (evaluate(e.left, variables) + evaluate(e.right, variables)) % 10007
	elseif kind == "multiply" then
		return evaluate(e.left, variables) * evaluate(e.right, variables) % 10007
	end
	return evaluate(evaluate(e.test, variables) % 2 == 0 and e.yes or e.no, variables)
end

local program = grow(8)
local variables, total = { 0, 0, 0 }, 0
for i = 0, tonumber(arg[1]) - 1 do
	variables[1] = i % 1000
	variables[2] = i % 37
	variables[3] = evaluate(program, variables)
	total = total + variables[3]
end
print(string.format("%d", total))
