---@alias Token {kind: "number" | "name" | "symbol" | "end", text: string}
---@alias Operator "add" | "subtract" | "multiply" | "divide" | "less" | "equal" | "and" | "or"
---@alias Expression
---| {kind: "number", value: integer}
---| {kind: "variable", name: string}
---| {kind: "not", operand: Expression}
---| {kind: "binary", operator: Operator, left: Expression, right: Expression}
---| {kind: "call", name: string, first: Expression, second: Expression}
---@alias Statement
---| {kind: "assign", name: string, value: Expression}
---| {kind: "print", value: Expression}
---| {kind: "if", test: Expression, yes: Statement[], no: Statement[]}
---| {kind: "while", test: Expression, body: Statement[]}
---@alias Variables table<string, integer>

local floor, byte, sub = math.floor, string.byte, string.sub
local MODULUS = 10007
local NAMES = { "x", "y", "total", "count", "width", "height", "rate", "limit" }
local OPERATORS = { "+", "+", "-", "*", "*", "/", "<", "==", "and", "or" }

local state = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	state = (state * 1664525 + 1013904223) % 4294967296
	return floor(state / 256) % limit
end

---@type fun(choices: string[]): string
local function pick(choices) return choices[random_below(#choices) + 1] end

---@type fun(depth: integer): string
local function write_expression(depth)
	local choice = random_below(depth == 0 and 2 or 10)
	if choice == 0 then return tostring(random_below(1000)) end
	if choice == 1 then return pick(NAMES) end
	if choice == 2 then return "!" .. write_expression(depth - 1) end
	if choice == 3 then
		local name = random_below(2) == 0 and "min" or "max"
		return name .. "(" .. write_expression(depth - 1) .. ", " .. write_expression(depth - 1) .. ")"
	end
	local text = write_expression(depth - 1) .. " " .. pick(OPERATORS) .. " " .. write_expression(depth - 1)
	return choice < 7 and "(" .. text .. ")" or text
end

---@type fun(lines: string[], depth: integer, length: integer)
local function write_block(lines, depth, length)
	for _ = 1, length do
		local choice = random_below(depth == 0 and 6 or 10)
		if choice < 5 then
			lines[#lines + 1] = pick(NAMES) .. " = " .. write_expression(3) .. ";"
		elseif choice == 5 then
			lines[#lines + 1] = "print " .. write_expression(2) .. ";"
		elseif choice < 8 then
			lines[#lines + 1] = "if " .. write_expression(2) .. " {"
			write_block(lines, depth - 1, 2)
			lines[#lines + 1] = "} else {"
			write_block(lines, depth - 1, 1)
			lines[#lines + 1] = "}"
		else
			local counter = "i" .. depth
			lines[#lines + 1] = counter .. " = 0; while " .. counter .. " < " .. 2 + random_below(8) .. " {"
			write_block(lines, depth - 1, 3)
			lines[#lines + 1] = counter .. " = " .. counter .. " + 1; }"
		end
	end
end

---@type fun(code: integer): boolean
local function is_digit(code) return code >= 48 and code <= 57 end
---@type fun(code: integer): boolean
local function is_letter(code) return code >= 97 and code <= 122 end

---@type fun(source: string): Token[]
local function tokenize(source)
	local found, at = {}, 1
	while at <= #source do
		local start, code = at, byte(source, at)
		at = at + 1
		if is_digit(code) then
			while at <= #source and is_digit(byte(source, at)) do at = at + 1 end
			found[#found + 1] = { kind = "number", text = sub(source, start, at - 1) }
		elseif is_letter(code) then
			while at <= #source and (is_letter(byte(source, at)) or is_digit(byte(source, at))) do at = at + 1 end
			found[#found + 1] = { kind = "name", text = sub(source, start, at - 1) }
		elseif code ~= 32 and code ~= 10 then
			if code == 61 and byte(source, at) == 61 then at = at + 1 end
			found[#found + 1] = { kind = "symbol", text = sub(source, start, at - 1) }
		end
	end
	found[#found + 1] = { kind = "end", text = "" }
	return found
end

---@type Token[]
local tokens = {}
local position = 1

---@type fun(): Token
local function advance()
	position = position + 1
	return tokens[position - 1]
end

---@type fun(text: string): boolean
local function accept(text)
	if tokens[position].text ~= text then return false end
	position = position + 1
	return true
end

---@type fun(text: string)
local function expect(text)
	if not accept(text) then error("expected " .. text .. " at token " .. position) end
end

---@type fun(operator: Operator, left: Expression, right: Expression): Expression
local function binary(operator, left, right) return { kind = "binary", operator = operator, left = left, right = right } end

---@type fun(): Expression
local parse_expression

---@type fun(): Expression
local function parse_primary()
	if accept("!") then return { kind = "not", operand = parse_primary() } end
	if accept("(") then
		local inner = parse_expression()
		expect(")")
		return inner
	end
	local token = advance()
	if token.kind == "number" then return { kind = "number", value = tonumber(token.text) } end
	if token.kind ~= "name" then error("unexpected " .. token.text) end
	if not accept("(") then return { kind = "variable", name = token.text } end
	local first = parse_expression()
	expect(",")
	local second = parse_expression()
	expect(")")
	return { kind = "call", name = token.text, first = first, second = second }
end

---@type fun(): Expression
local function parse_product()
	local left = parse_primary()
	while true do
		if accept("*") then left = binary("multiply", left, parse_primary())
		elseif accept("/") then left = binary("divide", left, parse_primary())
		else return left end
	end
end

---@type fun(): Expression
local function parse_sum()
	local left = parse_product()
	while true do
		if accept("+") then left = binary("add", left, parse_product())
		elseif accept("-") then left = binary("subtract", left, parse_product())
		else return left end
	end
end

---@type fun(): Expression
local function parse_comparison()
	local left = parse_sum()
	while true do
		if accept("<") then left = binary("less", left, parse_sum())
		elseif accept("==") then left = binary("equal", left, parse_sum())
		else return left end
	end
end

---@type fun(): Expression
local function parse_conjunction()
	local left = parse_comparison()
	while accept("and") do left = binary("and", left, parse_comparison()) end
	return left
end

function parse_expression()
	local left = parse_conjunction()
	while accept("or") do left = binary("or", left, parse_conjunction()) end
	return left
end

---@type fun(): Statement
local parse_statement

---@type fun(): Statement[]
local function parse_block()
	local statements = {}
	expect("{")
	while not accept("}") do statements[#statements + 1] = parse_statement() end
	return statements
end

function parse_statement()
	if accept("if") then
		local test = parse_expression()
		local yes = parse_block()
		expect("else")
		return { kind = "if", test = test, yes = yes, no = parse_block() }
	end
	if accept("while") then
		local test = parse_expression()
		return { kind = "while", test = test, body = parse_block() }
	end
	if accept("print") then
		local value = parse_expression()
		expect(";")
		return { kind = "print", value = value }
	end
	local name = advance().text
	expect("=")
	local value = parse_expression()
	expect(";")
	return { kind = "assign", name = name, value = value }
end

---@type fun(e: Expression, variables: Variables): integer
local evaluate

---@type fun(operator: Operator, left: Expression, right: Expression, variables: Variables): integer
local function evaluate_binary(operator, left, right, variables)
	local a = evaluate(left, variables)
	if operator == "and" and a == 0 or operator == "or" and a ~= 0 then return a end
	local b = evaluate(right, variables)
	if operator == "add" then return (a + b) % MODULUS end
	if operator == "subtract" then return (a - b + MODULUS) % MODULUS end
	if operator == "multiply" then return a * b % MODULUS end
	if operator == "divide" then return b == 0 and 0 or floor(a / b) end
	if operator == "less" then return a < b and 1 or 0 end
	if operator == "equal" then return a == b and 1 or 0 end
	return b
end

---@type fun(name: string, a: integer, b: integer): integer
local function call(name, a, b) return name == "min" and math.min(a, b) or math.max(a, b) end

function evaluate(e, variables)
	local kind = e.kind
	if kind == "number" then return e.value end
	if kind == "variable" then return variables[e.name] or 0 end
	if kind == "not" then return evaluate(e.operand, variables) == 0 and 1 or 0 end
	if kind == "binary" then return evaluate_binary(e.operator, e.left, e.right, variables) end
	return call(e.name, evaluate(e.first, variables), evaluate(e.second, variables))
end

local steps, printed = 0, 0

---@type fun(statements: Statement[], variables: Variables)
local function execute(statements, variables)
	for _, s in ipairs(statements) do
		steps = steps + 1
		if s.kind == "assign" then
			variables[s.name] = evaluate(s.value, variables)
		elseif s.kind == "print" then
			printed = (printed * 31 + evaluate(s.value, variables)) % 1000003
		elseif s.kind == "if" then
			execute(evaluate(s.test, variables) ~= 0 and s.yes or s.no, variables)
		else
			while evaluate(s.test, variables) ~= 0 do execute(s.body, variables) end
		end
	end
end

local token_count = 0
for _ = 1, tonumber(arg[1]) do
	local lines = { "{" }
	write_block(lines, 3, 12)
	lines[#lines + 1] = "}"
	tokens, position = tokenize(table.concat(lines, "\n")), 1
	token_count = token_count + #tokens
	execute(parse_block(), {})
end
print(string.format("%d tokens, %d steps", token_count, steps))
print(string.format("output %d", printed))
