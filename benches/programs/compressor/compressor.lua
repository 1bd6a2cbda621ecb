---@alias Token {kind: "literal", byte: integer} | {kind: "match", length: integer, distance: integer}
---@alias Tree {weight: integer, symbol: integer?, zero: Tree?, one: Tree?}
---@alias Code {bits: integer, length: integer}

local WINDOW_BITS, WINDOW, SHORTEST, LONGEST, PROBES, BUCKETS = 13, 8192, 3, 66, 8, 16384
local SYMBOLS = 256 + LONGEST - SHORTEST + 1

-- LuaJIT and Lua 5.4 have no bit operations in common, so powers of two do the shifting.
local POWERS = { [0] = 1 }
for i = 1, 40 do POWERS[i] = POWERS[i - 1] * 2 end

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(sum: integer, value: integer): integer
local function mix(sum, value) return (sum * 31 + value) % 1000000007 end

---@type fun(size: integer): integer[]
local function make_text(size)
	local words, text, count = {}, {}, 0
	for w = 1, 800 do
		words[w] = {}
		for i = 1, 2 + random_below(8) do words[w][i] = 97 + random_below(1 + random_below(26)) end
	end
	while count < size do
		local word = words[1 + random_below(1 + random_below(#words))]
		for i = 1, #word do text[count + i] = word[i] end
		count = count + #word + 1
		text[count] = random_below(10) == 0 and 10 or 32
	end
	return text
end

---@type fun(text: integer[], at: integer): integer
local function bucket_at(text, at) return (text[at] * 961 + text[at + 1] * 31 + text[at + 2]) % BUCKETS + 1 end

---@type fun(text: integer[], earlier: integer, at: integer, limit: integer): integer
local function common_length(text, earlier, at, limit)
	local length = 0
	while length < limit and text[earlier + length] == text[at + length] do length = length + 1 end
	return length
end

---@type fun(text: integer[]): Token[]
local function tokenize(text)
	local latest, previous, stop = {}, {}, #text + 1
	for i = 1, BUCKETS do latest[i] = 0 end

	---@type fun(at: integer): integer, integer
	local function longest_match(at)
		local best, distance = 0, 0
		if at + SHORTEST > stop then return best, distance end
		local earlier = latest[bucket_at(text, at)]
		for _ = 1, PROBES do
			if earlier == 0 or at - earlier >= WINDOW then break end
			local length = common_length(text, earlier, at, math.min(LONGEST, stop - at))
			if length > best then best, distance = length, at - earlier end
			earlier = previous[earlier % WINDOW + 1]
		end
		return best, distance
	end

	---@type fun(at: integer)
	local function remember(at)
		if at + SHORTEST > stop then return end
		local bucket = bucket_at(text, at)
		previous[at % WINDOW + 1] = latest[bucket]
		latest[bucket] = at
	end

	local tokens, at = {}, 1
	while at < stop do
		local length, distance = longest_match(at)
		local repeats = length >= SHORTEST
		tokens[#tokens + 1] = repeats and { kind = "match", length = length, distance = distance }
			or { kind = "literal", byte = text[at] }
		for _ = 1, repeats and length or 1 do
			remember(at)
			at = at + 1
		end
	end
	return tokens
end

---@type fun(token: Token): integer
local function symbol_of(token) return token.kind == "literal" and token.byte or 256 + token.length - SHORTEST end

---@type fun(forest: Tree[]): Tree
local function take_lightest(forest)
	local lightest = 1
	for i = 2, #forest do
		if forest[i].weight < forest[lightest].weight then lightest = i end
	end
	return table.remove(forest, lightest)
end

---@type fun(tokens: Token[]): Tree
local function build_tree(tokens)
	local weights, forest = {}, {}
	for symbol = 0, SYMBOLS - 1 do weights[symbol] = 0 end
	for _, token in ipairs(tokens) do
		local symbol = symbol_of(token)
		weights[symbol] = weights[symbol] + 1
	end
	for symbol = 0, SYMBOLS - 1 do
		if weights[symbol] > 0 then forest[#forest + 1] = { weight = weights[symbol], symbol = symbol } end
	end
	while #forest > 1 do
		local zero = take_lightest(forest)
		local one = take_lightest(forest)
		forest[#forest + 1] = { weight = zero.weight + one.weight, zero = zero, one = one }
	end
	return forest[1]
end

---@type fun(tree: Tree, bits: integer, length: integer, codes: table<integer, Code>)
local function assign_codes(tree, bits, length, codes)
	if tree.symbol then
		codes[tree.symbol] = { bits = bits, length = length }
	else
		assign_codes(tree.zero, bits * 2, length + 1, codes)
		assign_codes(tree.one, bits * 2 + 1, length + 1, codes)
	end
end

---@type fun(tokens: Token[], tree: Tree): integer[]
local function pack(tokens, tree)
	local codes, packed, pending, held = {}, {}, 0, 0
	assign_codes(tree, 0, 0, codes)

	---@type fun(bits: integer, length: integer)
	local function put(bits, length)
		pending, held = pending * POWERS[length] + bits, held + length
		while held >= 8 do
			held = held - 8
			packed[#packed + 1] = floor(pending / POWERS[held])
			pending = pending % POWERS[held]
		end
	end

	for _, token in ipairs(tokens) do
		local code = codes[symbol_of(token)]
		put(code.bits, code.length)
		if token.kind == "match" then put(token.distance, WINDOW_BITS) end
	end
	put(0, 7)
	return packed
end

---@type fun(packed: integer[], tree: Tree, size: integer): integer[]
local function expand(packed, tree, size)
	local position = 0
	---@type fun(): integer
	local function next_bit()
		local bit = floor(packed[floor(position / 8) + 1] / POWERS[7 - position % 8]) % 2
		position = position + 1
		return bit
	end

	local text, count = {}, 0
	while count < size do
		local node = tree
		while not node.symbol do node = next_bit() == 0 and node.zero or node.one end
		if node.symbol < 256 then
			count = count + 1
			text[count] = node.symbol
		else
			local distance = 0
			for _ = 1, WINDOW_BITS do distance = distance * 2 + next_bit() end
			for _ = 1, node.symbol - 256 + SHORTEST do
				count = count + 1
				text[count] = text[count - distance]
			end
		end
	end
	return text
end

local text = make_text(tonumber(arg[1]))
local tokens = tokenize(text)
local tree = build_tree(tokens)
local packed = pack(tokens, tree)
local restored, same, checksum = expand(packed, tree, #text), true, 0
for _, byte in ipairs(packed) do checksum = mix(checksum, byte) end
for i = 1, #text do same = same and restored[i] == text[i] end
print(string.format("%d bytes, %d tokens, %d packed", #text, #tokens, #packed))
print(string.format("checksum %d", checksum))
print("restored " .. tostring(same))
