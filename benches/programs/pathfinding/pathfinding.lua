---@alias Visit {estimate: integer, cost: integer, x: integer, y: integer}

local abs, floor = math.abs, math.floor
local SIDE, HALF, ROCK = 120, 60, 50
local DIRECTIONS = { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }

local state = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	state = (state * 1664525 + 1013904223) % 4294967296
	return floor(state / 256) % limit
end

---@type fun(): integer, integer
local function random_point() return random_below(SIDE) - HALF, random_below(SIDE) - HALF end

---A table compares tables by identity, so a point is packed into a number.
---@type fun(x: integer, y: integer): integer
local function key_of(x, y) return x * 65599 + y end

---@type fun(heap: Visit[], visit: Visit)
local function push(heap, visit)
	local at = #heap + 1
	while at > 1 and heap[floor(at / 2)].estimate > visit.estimate do
		heap[at] = heap[floor(at / 2)]
		at = floor(at / 2)
	end
	heap[at] = visit
end

---@type fun(heap: Visit[]): Visit
local function pop(heap)
	local first = heap[1]
	local last = table.remove(heap)
	local at, count = 1, #heap
	while 2 * at <= count do
		local child = 2 * at
		if child < count and heap[child + 1].estimate < heap[child].estimate then child = child + 1 end
		if heap[child].estimate >= last.estimate then break end
		heap[at] = heap[child]
		at = child
	end
	if count > 0 then heap[at] = last end
	return first
end

---@type table<integer, integer>
local terrain = {}
local expanded = 0

---@type fun(came_from: table<integer, integer>, start: integer, goal: integer): integer
local function count_steps(came_from, start, goal)
	local steps, at = 0, goal
	while at ~= start do steps, at = steps + 1, came_from[at] end
	return steps
end

---@type fun(start_x: integer, start_y: integer, goal_x: integer, goal_y: integer): integer, integer
local function find_route(start_x, start_y, goal_x, goal_y)
	local start, goal = key_of(start_x, start_y), key_of(goal_x, goal_y)
	local costs, came_from = { [start] = 0 }, {}
	local open = { { estimate = 0, cost = 0, x = start_x, y = start_y } }
	while #open > 0 do
		local visit = pop(open)
		local here = key_of(visit.x, visit.y)
		if here == goal then return visit.cost, count_steps(came_from, start, goal) end
		if visit.cost <= costs[here] then
			expanded = expanded + 1
			for _, direction in ipairs(DIRECTIONS) do
				local x, y = visit.x + direction[1], visit.y + direction[2]
				local key = key_of(x, y)
				local total, known = visit.cost + (terrain[key] or 1), costs[key]
				if not known or total < known then
					costs[key], came_from[key] = total, here
					push(open, { estimate = total + abs(x - goal_x) + abs(y - goal_y), cost = total, x = x, y = y })
				end
			end
		end
	end
	error("an unbounded map always has a route")
end

local obstacles, total_cost, total_steps = 0, 0, 0
for _ = 1, SIDE * SIDE do
	local key = key_of(random_point())
	if not terrain[key] then obstacles = obstacles + 1 end
	terrain[key] = random_below(3) == 0 and ROCK or 2 + random_below(4)
end
for _ = 1, tonumber(arg[1]) do
	local x, y = random_point()
	local cost, steps = find_route(x, y, random_point())
	total_cost, total_steps = total_cost + cost, total_steps + steps
end
print(string.format("%d obstacles, %d expanded", obstacles, expanded))
print(string.format("%d steps cost %d", total_steps, total_cost))
