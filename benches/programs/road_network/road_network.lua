---@alias Road {start: integer, finish: integer, length: integer}
---@alias Link {town: integer, length: integer}
---@alias Visit {town: integer, distance: integer}

local UNREACHED = 1000000000

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(sum: integer, value: integer): integer
local function mix(sum, value) return (sum * 31 + value) % 1000000007 end

---@type fun(towns: integer): Road[]
local function make_roads(towns)
	local roads = {}
	for i = 1, towns * 2 do
		local start = random_below(towns)
		local highway = random_below(50) == 0
		local finish = (start + 1 + random_below(highway and towns or 40)) % towns
		roads[i] = { start = start + 1, finish = finish + 1, length = 1 + random_below(highway and 2000 or 100) }
	end
	return roads
end

---@type fun(towns: integer, roads: Road[]): Link[][]
local function link_towns(towns, roads)
	local links = {}
	for town = 1, towns do links[town] = {} end
	for _, road in ipairs(roads) do
		table.insert(links[road.start], { town = road.finish, length = road.length })
		table.insert(links[road.finish], { town = road.start, length = road.length })
	end
	return links
end

---@type fun(links: Link[][]): integer[]
local function component_sizes(links)
	local seen, sizes = {}, {}
	for town = 1, #links do seen[town] = false end
	for first = 1, #links do
		if not seen[first] then
			seen[first] = true
			local pending, size = { first }, 0
			while #pending > 0 do
				size = size + 1
				for _, link in ipairs(links[table.remove(pending)]) do
					if not seen[link.town] then
						seen[link.town] = true
						pending[#pending + 1] = link.town
					end
				end
			end
			sizes[#sizes + 1] = size
		end
	end
	return sizes
end

---@type fun(heap: Visit[], visit: Visit)
local function push(heap, visit)
	local i = #heap + 1
	while i > 1 do
		local parent = floor(i / 2)
		if heap[parent].distance <= visit.distance then break end
		heap[i] = heap[parent]
		i = parent
	end
	heap[i] = visit
end

---@type fun(heap: Visit[]): Visit
local function pop_nearest(heap)
	local nearest = heap[1]
	local last = table.remove(heap)
	local count, i = #heap, 1
	if count == 0 then return nearest end
	while 2 * i <= count do
		local child = 2 * i
		if child < count and heap[child + 1].distance < heap[child].distance then child = child + 1 end
		if last.distance <= heap[child].distance then break end
		heap[i] = heap[child]
		i = child
	end
	heap[i] = last
	return nearest
end

---@type fun(source: integer, links: Link[][]): integer[]
local function distances_from(source, links)
	local distances = {}
	for town = 1, #links do distances[town] = UNREACHED end
	distances[source] = 0
	local heap = { { town = source, distance = 0 } }
	while #heap > 0 do
		local visit = pop_nearest(heap)
		if visit.distance <= distances[visit.town] then
			for _, link in ipairs(links[visit.town]) do
				local through = visit.distance + link.length
				if through < distances[link.town] then
					distances[link.town] = through
					push(heap, { town = link.town, distance = through })
				end
			end
		end
	end
	return distances
end

---@type fun(parents: integer[], town: integer): integer
local function find_root(parents, town)
	while parents[town] ~= town do
		parents[town] = parents[parents[town]]
		town = parents[town]
	end
	return town
end

---@type fun(towns: integer, roads: Road[]): integer
local function spanning_length(towns, roads)
	table.sort(roads, function(a, b) return a.length < b.length end)
	local parents, total = {}, 0
	for town = 1, towns do parents[town] = town end
	for _, road in ipairs(roads) do
		local a, b = find_root(parents, road.start), find_root(parents, road.finish)
		if a ~= b then
			parents[a] = b
			total = total + road.length
		end
	end
	return total
end

local towns = tonumber(arg[1])
local roads = make_roads(towns)
local links = link_towns(towns, roads)

local sizes, largest = component_sizes(links), 0
for _, size in ipairs(sizes) do largest = math.max(largest, size) end
print(string.format("components %d, largest %d", #sizes, largest))

for _ = 1, 6 do
	local source, reached, checksum = random_below(towns), 0, 0
	for _, distance in ipairs(distances_from(source + 1, links)) do
		if distance ~= UNREACHED then reached, checksum = reached + 1, mix(checksum, distance) end
	end
	print(string.format("from %d: reached %d, checksum %d", source, reached, checksum))
end
print(string.format("spanning forest %d", spanning_length(towns, roads)))
