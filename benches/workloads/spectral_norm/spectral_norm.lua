---@param i integer counted from 0
---@param j integer counted from 0
---@return number
local function entry(i, j)
	return 1.0 / ((i + j) * (i + j + 1) * 0.5 + i + 1)
end

---@param input number[]
---@param output number[]
local function multiply(input, output)
	for i = 1, #input do
		local sum = 0.0
		for j = 1, #input do sum = sum + entry(i - 1, j - 1) * input[j] end
		output[i] = sum
	end
end

---@param input number[]
---@param output number[]
local function multiply_transposed(input, output)
	for i = 1, #input do
		local sum = 0.0
		for j = 1, #input do sum = sum + entry(j - 1, i - 1) * input[j] end
		output[i] = sum
	end
end

local n = tonumber(arg[1]) --[[@as integer]]
local u, v, between = {}, {}, {}
for i = 1, n do u[i] = 1.0 end
for _ = 1, 10 do
	multiply(u, between)
	multiply_transposed(between, v)
	multiply(v, between)
	multiply_transposed(between, u)
end
local uv, vv = 0.0, 0.0
for i = 1, n do
	uv = uv + u[i] * v[i]
	vv = vv + v[i] * v[i]
end
print(string.format("%.9f", math.sqrt(uv / vv)))
