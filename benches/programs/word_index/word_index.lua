---@alias Index table<string, {document: integer, times: integer}[]>
---@alias Hit {document: integer, score: integer}

local SYLLABLES = {
	"ka", "lo", "mi", "ren", "tu", "sha", "vor", "ne", "pil", "da", "os", "gru", "fe", "an", "zi", "bel", "hu",
}

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(sum: integer, value: integer): integer
local function mix(sum, value) return (sum * 31 + value) % 1000000007 end

---@type fun(): string
local function make_word()
	local word = ""
	for _ = 1, 2 + random_below(3) do word = word .. SYLLABLES[random_below(#SYLLABLES) + 1] end
	return word
end

---@type fun(vocabulary: string[]): string
local function pick_word(vocabulary)
	return vocabulary[1 + random_below(1 + random_below(1 + random_below(#vocabulary)))]
end

---@type fun(vocabulary: string[]): string
local function make_document(vocabulary)
	local words = {}
	for i = 1, 40 + random_below(120) do
		local word, style = pick_word(vocabulary), random_below(12)
		words[i] = style == 0 and word:upper() or style == 1 and word .. "," or word
	end
	return table.concat(words, " ")
end

---@type fun(word: string): string
local function normalize(word) return (word:sub(-1) == "," and word:sub(1, -2) or word):lower() end

---@type fun(documents: string[]): Index
local function build_index(documents)
	local index = {}
	for document, text in ipairs(documents) do
		for piece in text:gmatch("[^ ]+") do
			local word = normalize(piece)
			local postings = index[word]
			if not postings then
				index[word] = { { document = document, times = 1 } }
			elseif postings[#postings].document == document then
				postings[#postings].times = postings[#postings].times + 1
			else
				postings[#postings + 1] = { document = document, times = 1 }
			end
		end
	end
	return index
end

---@type fun(index: Index, documents: integer, query: string): Hit[]
local function search(index, documents, query)
	local scores, hits = {}, {}
	for word in query:gmatch("[^ ]+") do
		local postings = index[word]
		if postings then
			local weight = floor(documents / #postings)
			for _, posting in ipairs(postings) do
				scores[posting.document] = (scores[posting.document] or 0) + posting.times * weight
			end
		end
	end
	for document, score in pairs(scores) do hits[#hits + 1] = { document = document, score = score } end
	table.sort(hits, function(a, b)
		if a.score ~= b.score then return a.score > b.score end
		return a.document < b.document
	end)
	return table.move(hits, 1, 10, 1, {})
end

---@type fun(terms: string[], prefix: string): integer
local function count_completions(terms, prefix)
	local low, high = 1, #terms + 1
	while low < high do
		local middle = floor((low + high) / 2)
		if terms[middle] < prefix then low = middle + 1 else high = middle end
	end
	while high <= #terms and terms[high]:sub(1, #prefix) == prefix do high = high + 1 end
	return high - low
end

local size = tonumber(arg[1])
local vocabulary, documents, terms = {}, {}, {}
for i = 1, 30000 do vocabulary[i] = make_word() end
for i = 1, size do documents[i] = make_document(vocabulary) end

local index = build_index(documents)
for term in pairs(index) do terms[#terms + 1] = term end
table.sort(terms)
print(string.format("terms %d, from %s to %s", #terms, terms[1], terms[#terms]))

local checksum, completions = 0, 0
for _ = 1, floor(size / 4) do
	local words = { pick_word(vocabulary), pick_word(vocabulary), make_word() }
	for _, hit in ipairs(search(index, size, table.concat(words, " "))) do
		checksum = mix(mix(checksum, hit.document - 1), hit.score)
	end
	completions = completions + count_completions(terms, words[3]:sub(1, 4))
end
print(string.format("hits %d, completions %d", checksum, completions))
