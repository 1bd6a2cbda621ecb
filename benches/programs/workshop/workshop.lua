---@alias Job {arrived: integer, effort: integer}
---@alias Event
---| {kind: "arrival"}
---| {kind: "transfer", station: integer, job: Job}
---| {kind: "finish" | "breakdown" | "repair", machine: integer}
---@alias Entry {time: integer, order: integer, event: Event}

local STATIONS, MACHINES_EACH, QUEUE_LIMIT = 5, 6, 12

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@generic T
---@param heap T[]
---@param item T
---@param before fun(a: T, b: T): boolean
local function heap_push(heap, item, before)
	local i = #heap + 1
	while i > 1 do
		local parent = floor(i / 2)
		if not before(item, heap[parent]) then break end
		heap[i] = heap[parent]
		i = parent
	end
	heap[i] = item
end

---@generic T
---@param heap T[]
---@param before fun(a: T, b: T): boolean
---@return T
local function heap_pop(heap, before)
	local first = heap[1]
	local last = table.remove(heap)
	local count, i = #heap, 1
	if count == 0 then return first end
	while 2 * i <= count do
		local child = 2 * i
		if child < count and before(heap[child + 1], heap[child]) then child = child + 1 end
		if not before(heap[child], last) then break end
		heap[i] = heap[child]
		i = child
	end
	heap[i] = last
	return first
end

---@type fun(a: Entry, b: Entry): boolean
local function sooner(a, b) return a.time < b.time or a.time == b.time and a.order < b.order end

local jobs = tonumber(arg[1])
local agenda, machines, queues = {}, {}, {}
local now, scheduled, arrived, finished, scrapped, interrupted, total_time, longest_time = 0, 0, 0, 0, 0, 0, 0, 0

---@type fun(delay: integer, event: Event)
local function schedule(delay, event)
	heap_push(agenda, { time = now + delay, order = scheduled, event = event }, sooner)
	scheduled = scheduled + 1
end

---@type fun(machine: integer): integer
local function station_of(machine) return floor((machine - 1) / MACHINES_EACH) + 1 end

---@type fun(machine: integer, job: Job)
local function start(machine, job)
	local duration = job.effort + random_below(40)
	machines[machine] = { kind = "working", job = job, due = now + duration }
	schedule(duration, { kind = "finish", machine = machine })
end

---@type fun(machine: integer)
local function take_next(machine)
	local queue = queues[station_of(machine)]
	if #queue > 0 then start(machine, table.remove(queue, 1)) else machines[machine] = { kind = "idle" } end
end

---@type fun(station: integer, job: Job)
local function on_transfer(station, job)
	for machine = (station - 1) * MACHINES_EACH + 1, station * MACHINES_EACH do
		if machines[machine].kind == "idle" then return start(machine, job) end
	end
	if #queues[station] < QUEUE_LIMIT then table.insert(queues[station], job) else scrapped = scrapped + 1 end
end

---@type fun()
local function on_arrival()
	arrived = arrived + 1
	on_transfer(1, { arrived = now, effort = 10 + random_below(50) })
	if arrived < jobs then schedule(1 + random_below(20), { kind = "arrival" }) end
end

---@type fun(machine: integer)
local function on_finish(machine)
	local state = machines[machine]
	if state.kind ~= "working" or state.due ~= now then return end
	local station = station_of(machine) + 1
	if station <= STATIONS then
		schedule(5, { kind = "transfer", station = station, job = state.job })
	else
		finished = finished + 1
		total_time = total_time + now - state.job.arrived
		longest_time = math.max(longest_time, now - state.job.arrived)
	end
	take_next(machine)
end

---@type fun(machine: integer)
local function on_breakdown(machine)
	local state = machines[machine]
	if state.kind == "working" then interrupted = interrupted + 1 end
	machines[machine] = { kind = "broken", job = state.job }
	schedule(20 + random_below(200), { kind = "repair", machine = machine })
end

---@type fun(machine: integer)
local function on_repair(machine)
	local job = machines[machine].job
	if job then start(machine, job) else take_next(machine) end
	if arrived < jobs then schedule(500 + random_below(2000), { kind = "breakdown", machine = machine }) end
end

---@type fun(event: Event)
local function handle(event)
	local kind = event.kind
	if kind == "arrival" then
		on_arrival()
	elseif kind == "transfer" then
		on_transfer(event.station, event.job)
	elseif kind == "finish" then
		on_finish(event.machine)
	elseif kind == "breakdown" then
		on_breakdown(event.machine)
	else
		on_repair(event.machine)
	end
end

for station = 1, STATIONS do queues[station] = {} end
for machine = 1, STATIONS * MACHINES_EACH do
	machines[machine] = { kind = "idle" }
	schedule(random_below(2000), { kind = "breakdown", machine = machine })
end
schedule(0, { kind = "arrival" })
while #agenda > 0 do
	local entry = heap_pop(agenda, sooner)
	now = entry.time
	handle(entry.event)
end
print(string.format("%d events until %d", scheduled, now))
print(string.format("finished %d, scrapped %d, interrupted %d", finished, scrapped, interrupted))
print(string.format("time in the shop: total %d, longest %d", total_time, longest_time))
