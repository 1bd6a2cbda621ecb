---@alias Role Sender | Receiver | Router | Link | Auditor
---@alias Kind "data" | "accepted" | "rejected" | "report"

local FLOWS, ROUTERS, WINDOW, PRIORITIES, TIMER_SLOTS = 12, 5, 4, 4, 256
local FIRST_RECEIVER, FIRST_ROUTER = FLOWS, 2 * FLOWS
local FIRST_LINK = FIRST_ROUTER + ROUTERS
local AUDITOR = FIRST_LINK + ROUTERS

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(digest: integer, value: integer): integer
local function mix(digest, value) return (digest * 31 + value) % 16777216 end

---@type fun(host: integer): integer
local function router_of(host) return FIRST_ROUTER + host % ROUTERS end

---@class Queue
local Queue = {}
Queue.__index = Queue

---@type fun(): Queue
function Queue.new() return setmetatable({ first = false, last = false }, Queue) end

---@type fun(self: Queue): boolean
function Queue:is_empty() return not self.first end

---@type fun(self: Queue, item: Packet | Task)
function Queue:put(item)
	local cell = { item = item, next = false }
	if self.last then self.last.next = cell else self.first = cell end
	self.last = cell
end

---@type fun(self: Queue): Packet | Task | nil
function Queue:take()
	local cell = self.first
	if not cell then return nil end
	self.first = cell.next
	if not self.first then self.last = false end
	return cell.item
end

---@class Packet
local Packet = {}
Packet.__index = Packet

---@type fun(kind: Kind, origin: integer, target: integer, payload: integer): Packet
function Packet.new(kind, origin, target, payload)
	return setmetatable({ kind = kind, origin = origin, target = target, payload = payload, seal = mix(origin, payload) }, Packet)
end

---@type fun(self: Packet): boolean
function Packet:is_intact() return self.seal == mix(self.origin, self.payload) end

---@alias Task {address: integer, priority: integer, role: Role, inbox: Queue, waiting: boolean}

---@class Scheduler
local Scheduler = {}
Scheduler.__index = Scheduler

---@type fun(): Scheduler
function Scheduler.new()
	local self = { tasks = {}, ready = {}, timers = {}, sleepers = 0, now = 0, steps = 0, trace = 0 }
	for priority = 1, PRIORITIES do self.ready[priority] = Queue.new() end
	for slot = 1, TIMER_SLOTS do self.timers[slot] = Queue.new() end
	return setmetatable(self, Scheduler)
end

---@type fun(self: Scheduler, priority: integer, role: Role)
function Scheduler:spawn(priority, role)
	local task = { address = #self.tasks, priority = priority, role = role, inbox = Queue.new(), waiting = false }
	self.tasks[#self.tasks + 1] = task
	self.ready[priority]:put(task)
end

---@type fun(self: Scheduler, address: integer, packet: Packet)
function Scheduler:send(address, packet)
	local task = self.tasks[address + 1]
	task.inbox:put(packet)
	if task.waiting then
		task.waiting = false
		self.ready[task.priority]:put(task)
	end
end

---@type fun(self: Scheduler)
function Scheduler:run()
	while true do
		self:tick()
		local task = self:most_urgent()
		if task then
			self:dispatch(task)
		elseif self.sleepers == 0 then
			break
		end
	end
end

---@type fun(self: Scheduler)
function Scheduler:tick()
	self.now = self.now + 1
	local due = self.timers[self.now % TIMER_SLOTS + 1]
	while not due:is_empty() do
		local task = due:take()
		self.sleepers = self.sleepers - 1
		self.ready[task.priority]:put(task)
	end
end

---@type fun(self: Scheduler): Task?
function Scheduler:most_urgent()
	for priority = 1, PRIORITIES do
		local queue = self.ready[priority]
		if not queue:is_empty() then return queue:take() end
	end
	return nil
end

---@type fun(self: Scheduler, task: Task)
function Scheduler:dispatch(task)
	self.steps = self.steps + 1
	self.trace = mix(self.trace, task.address)
	local delay = task.role:step(task, self)
	if delay > 0 then
		self.sleepers = self.sleepers + 1
		self.timers[(self.now + delay) % TIMER_SLOTS + 1]:put(task)
	elseif task.inbox:is_empty() then
		task.waiting = true
	else
		self.ready[task.priority]:put(task)
	end
end

---@class Sender
local Sender = {}
Sender.__index = Sender

---@type fun(peer: integer, unsent: integer): Sender
function Sender.new(peer, unsent) return setmetatable({ peer = peer, unsent = unsent, in_flight = 0, repeats = 0 }, Sender) end

---@type fun(self: Sender, task: Task, scheduler: Scheduler): integer
function Sender:step(task, scheduler)
	local reply = task.inbox:take()
	if reply then
		self.in_flight = self.in_flight - 1
		if reply.kind == "rejected" then
			self.unsent = self.unsent + 1
			self.repeats = self.repeats + 1
			return 20 + random_below(100)
		end
	end
	while self.unsent > 0 and self.in_flight < WINDOW do
		self.unsent = self.unsent - 1
		self.in_flight = self.in_flight + 1
		scheduler:send(router_of(task.address), Packet.new("data", task.address, self.peer, random_below(65536)))
	end
	return 0
end

---@class Receiver
local Receiver = {}
Receiver.__index = Receiver

---@type fun(): Receiver
function Receiver.new() return setmetatable({ accepted = 0, digest = 0 }, Receiver) end

---@type fun(self: Receiver, task: Task, scheduler: Scheduler): integer
function Receiver:step(task, scheduler)
	local packet = task.inbox:take()
	if not packet then return 0 end
	local verdict = packet:is_intact() and "accepted" or "rejected"
	scheduler:send(router_of(task.address), Packet.new(verdict, task.address, packet.origin, 0))
	if verdict == "accepted" then
		self.accepted = self.accepted + 1
		self.digest = mix(self.digest, packet.payload)
		if self.accepted % 8 == 0 then scheduler:send(AUDITOR, Packet.new("report", task.address, AUDITOR, self.digest)) end
	end
	return 0
end

---@class Router
local Router = {}
Router.__index = Router

---@type fun(link: integer): Router
function Router.new(link) return setmetatable({ link = link }, Router) end

---@type fun(self: Router, task: Task, scheduler: Scheduler): integer
function Router:step(task, scheduler)
	local packet = task.inbox:take()
	if not packet then return 0 end
	scheduler:send(router_of(packet.target) == task.address and packet.target or self.link, packet)
	return 0
end

---@class Link
local Link = {}
Link.__index = Link

---@type fun(router: integer): Link
function Link.new(router) return setmetatable({ router = router, burst = 0 }, Link) end

---@type fun(self: Link, task: Task, scheduler: Scheduler): integer
function Link:step(task, scheduler)
	local packet = task.inbox:take()
	if not packet then return 0 end
	if packet.kind == "data" and random_below(64) == 0 then packet.payload = packet.payload + 1 end
	scheduler:send(self.router, packet)
	self.burst = self.burst + 1
	if self.burst < 6 then return 0 end
	self.burst = 0
	return 10 + random_below(60)
end

---@class Auditor
local Auditor = {}
Auditor.__index = Auditor

---@type fun(): Auditor
function Auditor.new() return setmetatable({ reports = 0, digest = 0 }, Auditor) end

---@type fun(self: Auditor, task: Task): integer
function Auditor:step(task)
	if task.inbox:is_empty() then return 0 end
	while not task.inbox:is_empty() do
		local report = task.inbox:take()
		self.reports = self.reports + 1
		self.digest = mix(self.digest, report.origin + report.payload)
	end
	return 200
end

local packets_each = tonumber(arg[1])
local scheduler, senders, auditor = Scheduler.new(), {}, Auditor.new()
for flow = 0, FLOWS - 1 do
	senders[flow + 1] = Sender.new(FIRST_RECEIVER + flow * 7 % FLOWS, packets_each)
	scheduler:spawn(3, senders[flow + 1])
end
for _ = 1, FLOWS do scheduler:spawn(3, Receiver.new()) end
for i = 0, ROUTERS - 1 do scheduler:spawn(2, Router.new(FIRST_LINK + i)) end
for i = 0, ROUTERS - 1 do scheduler:spawn(1, Link.new(FIRST_ROUTER + (i + 1) % ROUTERS)) end
scheduler:spawn(4, auditor)
scheduler:run()

local repeats = 0
for _, sender in ipairs(senders) do repeats = repeats + sender.repeats end
print(string.format("%d steps in %d ticks, trace %d", scheduler.steps, scheduler.now, scheduler.trace))
print(string.format("%d packets sent again", repeats))
print(string.format("%d reports, digest %d", auditor.reports, auditor.digest))
