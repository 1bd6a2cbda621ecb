---@alias Fields table<string, string>
---@alias Handler fun(fields: Fields): integer, string

local TOPICS = { "green+tea", "maps", "old+town+walks", "jazz", "night+trains" }
local COLON = (":"):byte()

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(sum: integer, value: integer): integer
local function mix(sum, value) return (sum * 31 + value) % 1000000007 end

---@type fun(text: string, separator: string): string[]
local function split(text, separator)
	local pieces, from = {}, 1
	while true do
		local at = text:find(separator, from, true)
		pieces[#pieces + 1] = text:sub(from, at and at - 1 or -1)
		if not at then return pieces end
		from = at + 1
	end
end

local routes, carts = {}, {}

---@type fun(method: string, pattern: string, handler: Handler)
local function route(method, pattern, handler)
	routes[#routes + 1] = { method = method, pattern = split(pattern, "/"), handler = handler }
end

---@type fun(fields: Fields, name: string, respond: fun(number: integer): (integer, string)): integer, string
local function with_number(fields, name, respond)
	local number = tonumber(fields[name] or "")
	if not number then return 400, name .. " must be a number" end
	return respond(number)
end

route("GET", "/health", function() return 200, "fine" end)
route("GET", "/users/:user", function(fields) return 200, "<h1>" .. fields.user:upper() .. "</h1>" end)
route("GET", "/users/:user/posts/:post", function(fields)
	return with_number(fields, "post", function(post) return 200, "post " .. post .. " by " .. fields.user end)
end)
route("GET", "/search", function(fields)
	return 200, "results for '" .. (fields.q or "") .. "', page " .. (fields.page or "1")
end)
route("POST", "/carts/:user/items", function(fields)
	return with_number(fields, "count", function(count)
		carts[fields.user] = (carts[fields.user] or 0) + count
		return 201, carts[fields.user] .. " items"
	end)
end)
route("DELETE", "/carts/:user", function(fields)
	if (carts[fields.user] or 0) == 0 then return 409, "the cart is empty" end
	carts[fields.user] = 0
	return 200, "emptied"
end)

---@type fun(pattern: string[], segments: string[]): boolean
local function fits(pattern, segments)
	if #pattern ~= #segments then return false end
	for i, part in ipairs(pattern) do
		if part:byte() ~= COLON and part ~= segments[i] then return false end
	end
	return true
end

---@type fun(pattern: string[], segments: string[], query: string): Fields
local function gather_fields(pattern, segments, query)
	local fields = {}
	for _, pair in ipairs(split(query, "&")) do
		local equals = pair:find("=", 1, true)
		if equals then fields[pair:sub(1, equals - 1)] = pair:sub(equals + 1):gsub("%+", " ") end
	end
	for i, part in ipairs(pattern) do
		if part:byte() == COLON then fields[part:sub(2)] = segments[i] end
	end
	return fields
end

---@type fun(line: string): integer, string
local function serve(line)
	local parts = split(line, " ")
	local target = split(parts[2], "?")
	local segments, known_path = split(target[1], "/"), false
	for _, r in ipairs(routes) do
		if fits(r.pattern, segments) then
			if r.method == parts[1] then return r.handler(gather_fields(r.pattern, segments, target[2] or "")) end
			known_path = true
		end
	end
	if known_path then return 405, "cannot " .. parts[1] end
	return 404, "no page at " .. target[1]
end

---@type fun(): string
local function make_request()
	local user, number, topic = "user" .. random_below(3001), random_below(499), TOPICS[random_below(#TOPICS) + 1]
	local choice = random_below(13)
	local start = choice == 0 and "GET /health"
		or choice <= 2 and "GET /users/" .. user
		or choice <= 4 and "GET /users/" .. user .. "/posts/" .. number
		or choice == 5 and "GET /users/" .. user .. "/posts/latest"
		or choice == 6 and "GET /search?q=" .. topic
		or choice == 7 and "GET /search?lang=en&q=" .. topic .. "&page=" .. number
		or choice <= 9 and "POST /carts/" .. user .. "/items?count=" .. number
		or choice == 10 and "DELETE /carts/" .. user
		or choice == 11 and "PUT /users/" .. user
		or "GET /images/" .. number .. ".png"
	return start .. " HTTP/1.1"
end

local statuses, checksum = {}, 0
for _ = 1, tonumber(arg[1]) do
	local status, body = serve(make_request())
	statuses[status] = (statuses[status] or 0) + 1
	local text = "HTTP/1.1 " .. status .. "\nContent-Length: " .. #body .. "\n\n" .. body
	checksum = mix(mix(checksum, #text), text:byte(#text - random_below(#body)))
end
local seen, cart_count = {}, 0
for status, count in pairs(statuses) do seen[#seen + 1] = status .. ": " .. count end
for _ in pairs(carts) do cart_count = cart_count + 1 end
table.sort(seen)
print(table.concat(seen, ", "))
print(string.format("carts %d, checksum %d", cart_count, checksum))
