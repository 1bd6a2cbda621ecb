local byte, find, sub, upper = string.byte, string.find, string.sub, string.upper
local colours = { "red", "orange", "yellow", "green", "blue", "indigo", "violet" }

---@param text string
---@param hash integer
---@return integer
local function digest(text, hash)
	for i = 1, #text do hash = (hash * 31 + byte(text, i)) % 0x1000000 end
	return hash
end

---@param text string
---@param separator string
---@return string[]
local function split(text, separator)
	local fields, from = {}, 1
	while true do
		local at = find(text, separator, from, true)
		if not at then break end
		fields[#fields + 1] = sub(text, from, at - 1)
		from = at + #separator
	end
	fields[#fields + 1] = sub(text, from)
	return fields
end

local hash, matches = 0, 0
for i = 0, tonumber(arg[1]) - 1 do
	local line = "item-" .. i .. "," .. colours[i % 7 + 1] .. "," .. i * 37 % 1000 .. " units"
	local fields = split(line, ",")
	if find(fields[3], "7 u", 1, true) then matches = matches + 1 end
	local label = upper(fields[2]) .. ":" .. sub(fields[1], 6) .. ":" .. fields[3]
	hash = digest(label, hash)
end
print(string.format("%d %d", matches, hash))
