---@alias Page {path: string, size: integer, expires: integer, older: Page, newer: Page}

local floor = math.floor
local CAPACITY = 8000000
local SECTIONS = { "news", "shop/items", "users", "static/images", "api/v2/orders" }

local state = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	state = (state * 1664525 + 1013904223) % 4294967296
	return floor(state / 256) % limit
end

---@type table<string, Page>
local pages = {}
-- A table has no order, so the pages also form a ring. The one after `ring` is the least recently used.
local ring = {}
ring.older, ring.newer = ring, ring
local count, used, hits, expired, evicted, fetched = 0, 0, 0, 0, 0, 0

---@type fun(page: Page)
local function unlink(page) page.older.newer, page.newer.older = page.newer, page.older end

---@type fun(page: Page)
local function link_as_newest(page)
	page.older, page.newer = ring.older, ring
	page.older.newer, ring.older = page, page
end

---@type fun(path: string)
local function remove(path)
	local page = pages[path]
	if page then
		count, used = count - 1, used - page.size
		unlink(page)
		pages[path] = nil
	end
end

---@type fun(page: Page)
local function store(page)
	pages[page.path] = page
	link_as_newest(page)
	count, used = count + 1, used + page.size
	while used > CAPACITY do
		remove(ring.newer.path)
		evicted = evicted + 1
	end
end

---@type fun(path: string, now: integer)
local function request(path, now)
	local page = pages[path]
	if page then
		if page.expires > now then
			hits = hits + 1
			unlink(page)
			link_as_newest(page)
			return
		end
		expired = expired + 1
		remove(path)
	end
	local size = 200 + random_below(4000)
	fetched = fetched + size
	store({ path = path, size = size, expires = now + 1000 + random_below(30000), older = ring, newer = ring })
end

---@type fun(): string
local function random_path()
	local id = random_below(1 + random_below(1 + random_below(40000)))
	return "/" .. SECTIONS[id % #SECTIONS + 1] .. "/" .. id
end

for now = 0, tonumber(arg[1]) - 1 do
	local path = random_path()
	if random_below(20) == 0 then remove(path) else request(path, now) end
end
print(string.format("%d hits, %d expired, %d evicted", hits, expired, evicted))
print(string.format("%d pages of %d bytes, %d fetched", count, used, fetched))
