---@alias Instruction {opcode: string, operand: integer}

local floor = math.floor

local ROUTINES = {
	"store 0; push 0; store 1",
	"search: load 0; call chain; load 1; add; store 1",
	"load 0; push 1; sub; dup; store 0; push 60; mod; jnz search",
	"load 1; halt",
	"chain: store 2; push 0",
	"step: load 2; push 2; less; jnz done",
	"push 1; add; load 2; push 2; mod; jnz odd",
	"load 2; push 2; div; store 2; jump step",
	"odd: load 2; push 3; mul; push 1; add; store 2; jump step",
	"done: ret",
}

local state = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	state = (state * 1664525 + 1013904223) % 4294967296
	return floor(state / 256) % limit
end

---@type fun(text: string, separator: string): string[]
local function split(text, separator)
	local pieces, from = {}, 1
	while true do
		local at = text:find(separator, from, true)
		if not at then break end
		pieces[#pieces + 1] = text:sub(from, at - 1)
		from = at + #separator
	end
	pieces[#pieces + 1] = text:sub(from)
	return pieces
end

---@type fun(): string
local function write_source()
	local lines = { "push " .. random_below(1000) }
	for i = 0, 99 do
		lines[#lines + 1] = "push " .. 2 + random_below(90) .. "; mul; push " .. random_below(1000) .. "; add; push 9973; mod"
		lines[#lines + 1] = "dup; push " .. random_below(9973) .. "; less; jnz skip" .. i .. "; push 7; add"
		lines[#lines + 1] = "skip" .. i .. ": push 1; add"
	end
	return table.concat(lines, "\n") .. "\n" .. table.concat(ROUTINES, "\n")
end

---Lua interns its strings, so a mnemonic serves as its own opcode.
---@type fun(source: string): Instruction[]
local function assemble(source)
	local labels, statements, code = {}, {}, {}
	for _, line in ipairs(split(source, "\n")) do
		local colon = line:find(":", 1, true)
		if colon then labels[line:sub(1, colon - 1)] = #statements + 1 end
		for _, statement in ipairs(split(line:sub((colon or 0) + 1), ";")) do
			statements[#statements + 1] = split(statement:match("^ *(.-) *$"), " ")
		end
	end
	for i, words in ipairs(statements) do
		code[i] = { opcode = words[1], operand = #words == 1 and 0 or tonumber(words[2]) or labels[words[2]] }
	end
	return code
end

---@type fun(opcode: string, a: integer, b: integer): integer
local function apply(opcode, a, b)
	if opcode == "add" then return a + b end
	if opcode == "sub" then return a - b end
	if opcode == "mul" then return a * b end
	if opcode == "div" then return floor(a / b) end
	if opcode == "mod" then return a % b end
	return a < b and 1 or 0
end

local executed = 0

---@type fun(code: Instruction[]): integer
local function run(code)
	local stack, returns, memory = {}, {}, { [0] = 0, 0, 0, 0, 0, 0, 0, 0 }
	local top, at = 0, 1
	while true do
		local opcode, operand = code[at].opcode, code[at].operand
		at, executed = at + 1, executed + 1
		if opcode == "push" then stack[top + 1], top = operand, top + 1
		elseif opcode == "load" then stack[top + 1], top = memory[operand], top + 1
		elseif opcode == "store" then memory[operand], top = stack[top], top - 1
		elseif opcode == "dup" then stack[top + 1], top = stack[top], top + 1
		elseif opcode == "jump" then at = operand
		elseif opcode == "jnz" then at, top = stack[top] ~= 0 and operand or at, top - 1
		elseif opcode == "call" then returns[#returns + 1], at = at, operand
		elseif opcode == "ret" then at = table.remove(returns)
		elseif opcode == "halt" then return stack[top]
		else stack[top - 1], top = apply(opcode, stack[top - 1], stack[top]), top - 1 end
	end
end

local assembled, total = 0, 0
for _ = 1, tonumber(arg[1]) do
	local code = assemble(write_source())
	assembled, total = assembled + #code, total + run(code)
end
print(string.format("%d assembled, %d executed, total %d", assembled, executed, total))
