---@param n integer
---@param salt integer
---@return number[][]
local function matrix(n, salt)
	local rows = {}
	for i = 0, n - 1 do
		local row = {}
		for j = 0, n - 1 do row[j + 1] = (i * salt + j * 7) % 23 / 8.0 - 1.0 end
		rows[i + 1] = row
	end
	return rows
end

---@param a number[][]
---@param b number[][]
---@return number[][]
local function multiply(a, b)
	local n = #a
	local product = {}
	for i = 1, n do
		local row = {}
		for j = 1, n do row[j] = 0.0 end
		for k = 1, n do
			local factor, other = a[i][k], b[k]
			for j = 1, n do row[j] = row[j] + factor * other[j] end
		end
		product[i] = row
	end
	return product
end

local n = tonumber(arg[1]) --[[@as integer]]
local sum = 0.0
for _, row in ipairs(multiply(matrix(n, 3), matrix(n, 5))) do
	for j = 1, n do sum = sum + row[j] end
end
print(string.format("%.6f", sum))
