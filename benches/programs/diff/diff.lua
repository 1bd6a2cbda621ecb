---@alias Edit {kind: "keep" | "remove" | "add", line: string}

local floor, max = math.floor, math.max
local NAMES = { "count", "index", "total", "buffer", "result", "node" }

local state = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	state = (state * 1664525 + 1013904223) % 4294967296
	return floor(state / 256) % limit
end

---@type fun(choices: string[]): string
local function pick(choices) return choices[random_below(#choices) + 1] end

---@type fun(): string
local function random_line()
	local choice = random_below(6)
	if choice == 0 then return "}" end
	if choice == 1 then return "if (" .. pick(NAMES) .. " < " .. random_below(100) .. ") {" end
	if choice == 2 then return "    return " .. pick(NAMES) .. ";" end
	return "    " .. pick(NAMES) .. " = " .. pick(NAMES) .. " + " .. random_below(100) .. ";"
end

---@type fun(lines: string[]): string[]
local function revise(lines)
	local revised = {}
	for _, line in ipairs(lines) do
		local choice = random_below(40)
		if choice > 1 then revised[#revised + 1] = line end
		if choice == 1 or choice == 2 and #revised < 300 then revised[#revised + 1] = random_line() end
	end
	while #revised < 250 do revised[#revised + 1] = random_line() end
	return revised
end

---@type fun(old: string[], new: string[]): integer[][]
local function common_lengths(old, new)
	local lengths = {}
	for i = 1, #old + 1 do
		local row = {}
		for j = 1, #new + 1 do row[j] = 0 end
		lengths[i] = row
	end
	for i = #old, 1, -1 do
		local row, below = lengths[i], lengths[i + 1]
		for j = #new, 1, -1 do row[j] = old[i] == new[j] and below[j + 1] + 1 or max(below[j], row[j + 1]) end
	end
	return lengths
end

---@type fun(old: string[], new: string[]): Edit[]
local function compare(old, new)
	local lengths, edits, i, j = common_lengths(old, new), {}, 1, 1
	while i <= #old or j <= #new do
		if old[i] == new[j] then
			edits[#edits + 1] = { kind = "keep", line = old[i] }
			i, j = i + 1, j + 1
		elseif j > #new or i <= #old and lengths[i + 1][j] >= lengths[i][j + 1] then
			edits[#edits + 1] = { kind = "remove", line = old[i] }
			i = i + 1
		else
			edits[#edits + 1] = { kind = "add", line = new[j] }
			j = j + 1
		end
	end
	return edits
end

---@type fun(edits: Edit[]): string
local function write_patch(edits)
	local lines, kept = {}, 0
	for _, edit in ipairs(edits) do
		if edit.kind == "keep" then
			kept = kept + 1
		else
			if kept > 0 then lines[#lines + 1] = "=" .. kept end
			kept = 0
			lines[#lines + 1] = (edit.kind == "add" and "+" or "-") .. edit.line
		end
	end
	lines[#lines + 1] = "=" .. kept
	return table.concat(lines, "\n")
end

---@type fun(old: string[], patch: string): string[]
local function apply_patch(old, patch)
	local new, at = {}, 1
	for mark, rest in patch:gmatch("([^\n])([^\n]*)") do
		if mark == "+" then
			new[#new + 1] = rest
		elseif mark == "-" then
			at = at + 1
		else
			for _ = 1, tonumber(rest) do new[#new + 1], at = old[at], at + 1 end
		end
	end
	return new
end

---@type fun(text: string, hash: integer): integer
local function digest(text, hash)
	for i = 1, #text do hash = (hash * 31 + text:byte(i)) % 0x1000000 end
	return hash
end

local file, bytes, hash = revise({}), 0, 0
for _ = 1, tonumber(arg[1]) do
	local revised = revise(file)
	local patch = write_patch(compare(file, revised))
	local patched = apply_patch(file, patch)
	for i = 1, max(#patched, #revised) do assert(patched[i] == revised[i]) end
	file, bytes, hash = revised, bytes + #patch, digest(patch, hash)
end
print(string.format("%d lines, %d bytes of patches, digest %d", #file, bytes, hash))
