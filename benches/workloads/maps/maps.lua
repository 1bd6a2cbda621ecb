local floor = math.floor
local state = 1
---@param limit integer
---@return integer
local function random_below(limit)
	state = (state * 1664525 + 1013904223) % 4294967296
	return floor(state / 256) % limit
end

---@param draws integer
local function tally_numbers(draws)
	---@type table<integer, integer>
	local tally = {}
	for _ = 1, draws do
		local key = random_below(100000) * 7919
		tally[key] = (tally[key] or 0) + 1
	end
	local count, squares = 0, 0
	for _, times in pairs(tally) do count, squares = count + 1, squares + times * times end
	print(string.format("%d %d", count, squares))
end

---@param draws integer
local function tally_words(draws)
	local words = {}
	for i = 0, 19999 do words[i + 1] = "word" .. i * 37 end
	---@type table<string, integer>
	local tally = {}
	for _ = 1, draws do
		local word = words[random_below(20000) + 1]
		tally[word] = (tally[word] or 0) + 1
	end
	local count, letters = 0, 0
	for word, times in pairs(tally) do count, letters = count + 1, letters + #word * times end
	print(string.format("%d %d", count, letters))
end

local draws = tonumber(arg[1]) --[[@as integer]]
tally_numbers(draws)
tally_words(draws)
