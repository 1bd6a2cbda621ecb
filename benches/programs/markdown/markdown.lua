---@alias Block "" | "p" | "ul" | "table" | "pre"

local floor, concat = math.floor, table.concat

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

local WORDS = split("the of and a runtime value list record takes gives each when x<y R&D program line error", " ")
local ENTITIES = { ["&"] = "&amp;", ["<"] = "&lt;" }

local state = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	state = (state * 1664525 + 1013904223) % 4294967296
	return floor(state / 256) % limit
end

---@type fun(choices: string[]): string
local function pick(choices) return choices[random_below(#choices) + 1] end

---@type fun(length: integer): string
local function write_phrase(length)
	local words = {}
	for i = 1, length do
		local word = pick(WORDS)
		local choice = random_below(24)
		if choice == 0 then word = "*" .. word .. "*"
		elseif choice == 1 then word = "**" .. word .. " " .. pick(WORDS) .. "**"
		elseif choice == 2 then word = "`" .. word .. "`"
		elseif choice == 3 then word = "[" .. word .. "](page" .. random_below(100) .. ".html)" end
		words[i] = word
	end
	return concat(words, " ")
end

---@type fun(): string
local function write_document()
	local lines = {}
	for _ = 1, 30 do
		local choice = random_below(8)
		local length = 1 + random_below(4)
		if choice == 0 then
			lines[#lines + 1] = ("#"):rep(length) .. " " .. write_phrase(3)
		elseif choice == 1 then
			lines[#lines + 1] = "```"
			for _ = 1, length do lines[#lines + 1] = write_phrase(5) end
			lines[#lines + 1] = "```"
		elseif choice == 2 then
			for _ = 1, length do lines[#lines + 1] = "| " .. write_phrase(2) .. " | " .. write_phrase(4) .. " |" end
		elseif choice == 3 then
			for _ = 1, length do lines[#lines + 1] = "- " .. write_phrase(6) end
		else
			for _ = 1, length do lines[#lines + 1] = write_phrase(12) end
		end
		lines[#lines + 1] = ""
	end
	return concat(lines, "\n")
end

---@type fun(text: string): string
local function escape(text) return (text:gsub("[&<]", ENTITIES)) end

---@type fun(link: string): string
local function render_link(link)
	local last = link:find("]", 1, true)
	return '<a href="' .. link:sub(last + 2) .. '">' .. escape(link:sub(1, last - 1)) .. "</a>"
end

---@type fun(text: string): string
local function render_spans(text)
	local html, plain = "", 1
	while true do
		local at = text:find("[*`[]", plain)
		if not at then break end
		local mark = text:sub(at, at)
		local width = mark == "*" and text:sub(at + 1, at + 1) == "*" and 2 or 1
		local last = text:find(mark == "[" and ")" or mark, at + width, true)
		if not last then break end
		local inner = text:sub(at + width, last - 1)
		local span = mark == "[" and render_link(inner)
			or mark == "`" and "<code>" .. escape(inner) .. "</code>"
			or width == 2 and "<strong>" .. render_spans(inner) .. "</strong>"
			or "<em>" .. render_spans(inner) .. "</em>"
		html = html .. escape(text:sub(plain, at - 1)) .. span
		plain = last + width
	end
	return html .. escape(text:sub(plain))
end

---@type fun(line: string): string
local function render_heading(line)
	local level = line:find(" ", 1, true) - 1
	return "<h" .. level .. ">" .. render_spans(line:sub(level + 2)) .. "</h" .. level .. ">"
end

---@type fun(line: string): string
local function render_row(line)
	local cells = split(line:sub(2, -2), "|")
	for i, cell in ipairs(cells) do cells[i] = "<td>" .. render_spans(cell:match("^ *(.-) *$")) .. "</td>" end
	return "<tr>" .. concat(cells) .. "</tr>"
end

---@type fun(line: string, open: Block): Block
local function block_of(line, open)
	if line == "```" then return open == "pre" and "" or "pre" end
	if open == "pre" then return "pre" end
	if line == "" or line:sub(1, 1) == "#" then return "" end
	if line:sub(1, 2) == "- " then return "ul" end
	return line:sub(1, 1) == "|" and "table" or "p"
end

---@type fun(document: string): string
local function render(document)
	local html, open = {}, ""
	for _, line in ipairs(split(document, "\n")) do
		local block = block_of(line, open)
		if block ~= open then
			if open ~= "" then html[#html + 1] = "</" .. open .. ">" end
			if block ~= "" then html[#html + 1] = "<" .. block .. ">" end
			open = block
		end
		if line ~= "" and line ~= "```" then
			html[#html + 1] = block == "" and render_heading(line)
				or block == "p" and render_spans(line)
				or block == "ul" and "<li>" .. render_spans(line:sub(3)) .. "</li>"
				or block == "table" and render_row(line)
				or escape(line)
		end
	end
	html[#html + 1] = ""
	return concat(html, "\n")
end

---@type fun(text: string, hash: integer): integer
local function digest(text, hash)
	for i = 1, #text do hash = (hash * 31 + text:byte(i)) % 0x1000000 end
	return hash
end

local bytes, hash = 0, 0
for _ = 1, tonumber(arg[1]) do
	local html = render(write_document())
	bytes, hash = bytes + #html, digest(html, hash)
end
print(string.format("%d bytes, digest %d", bytes, hash))
