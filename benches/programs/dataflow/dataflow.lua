---@alias Formula Constant | Average | Blend | Choice | Clamp

local LAYERS, WIDTH, LEVELS, HALF = 20, 150, 1000, 500

local max, min = math.max, math.min
local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(digest: integer, value: integer): integer
local function mix(digest, value) return (digest * 31 + value) % 16777216 end

---@class Constant
local Constant = {}
Constant.__index = Constant

---@type fun(value: integer): Constant
function Constant.new(value) return setmetatable({ value = value }, Constant) end

---@type fun(self: Constant): Node[]
function Constant:sources() return {} end

---@type fun(self: Constant): integer
function Constant:compute() return self.value end

---@class Average
local Average = {}
Average.__index = Average

---@type fun(terms: Node[]): Average
function Average.new(terms) return setmetatable({ terms = terms }, Average) end

---@type fun(self: Average): Node[]
function Average:sources() return self.terms end

---@type fun(self: Average): integer
function Average:compute()
	local terms, total = self.terms, 0
	for i = 1, #terms do total = total + terms[i].value end
	return floor(total / #terms)
end

---@class Blend
local Blend = {}
Blend.__index = Blend

---@type fun(first: Node, second: Node, share: number): Blend
function Blend.new(first, second, share) return setmetatable({ first = first, second = second, share = share }, Blend) end

---@type fun(self: Blend): Node[]
function Blend:sources() return { self.first, self.second } end

---@type fun(self: Blend): integer
function Blend:compute() return floor(self.first.value * self.share + self.second.value * (1 - self.share)) end

---@class Choice
local Choice = {}
Choice.__index = Choice

---@type fun(test: Node, low: Node, high: Node): Choice
function Choice.new(test, low, high) return setmetatable({ test = test, low = low, high = high }, Choice) end

---@type fun(self: Choice): Node[]
function Choice:sources() return { self.test, self.low, self.high } end

---@type fun(self: Choice): integer
function Choice:compute() return self.test.value < HALF and self.low.value or self.high.value end

---@class Clamp
local Clamp = {}
Clamp.__index = Clamp

---@type fun(source: Node, least: integer, most: integer): Clamp
function Clamp.new(source, least, most) return setmetatable({ source = source, least = least, most = most }, Clamp) end

---@type fun(self: Clamp): Node[]
function Clamp:sources() return { self.source } end

---@type fun(self: Clamp): integer
function Clamp:compute() return max(self.least, min(self.source.value, self.most)) end

---@class Alarm
local Alarm = {}
Alarm.__index = Alarm

---@type fun(threshold: integer): Alarm
function Alarm.new(threshold) return setmetatable({ threshold = threshold, raised = false, crossings = 0 }, Alarm) end

---@type fun(self: Alarm, value: integer)
function Alarm:notice(value)
	local above = value > self.threshold
	if above ~= self.raised then
		self.raised = above
		self.crossings = self.crossings + 1
	end
end

---@class Node
local Node = {}
Node.__index = Node

---@type fun(): Node
function Node.new()
	return setmetatable({ formula = Constant.new(0), value = 0, height = 0, stale = false, readers = {}, alarm = false }, Node)
end

---@type fun(self: Node, reader: Node)
function Node:drop_reader(reader)
	local readers, i = self.readers, 1
	while readers[i] ~= reader do i = i + 1 end
	local last = #readers
	readers[i] = readers[last]
	readers[last] = nil
end

---@type fun(self: Node, source: Node)
function Node:lift_above(source)
	if self.height > source.height then return end
	self.height = source.height + 1
	local readers = self.readers
	for i = 1, #readers do readers[i]:lift_above(self) end
end

---@type fun(self: Node): boolean
function Node:refresh()
	self.stale = false
	local value = self.formula:compute()
	if value == self.value then return false end
	self.value = value
	if self.alarm then self.alarm:notice(value) end
	return true
end

---@class Graph
local Graph = {}
Graph.__index = Graph

---@type fun(): Graph
function Graph.new()
	local pending = {}
	for height = 0, LAYERS - 1 do pending[height] = {} end
	return setmetatable({ nodes = {}, pending = pending, computed = 0, changed = 0 }, Graph)
end

---@type fun(self: Graph, formula: Formula): Node
function Graph:add(formula)
	local node = Node.new()
	self.nodes[#self.nodes + 1] = node
	self:define(node, formula)
	return node
end

---@type fun(self: Graph, node: Node, formula: Formula)
function Graph:define(node, formula)
	for _, source in ipairs(node.formula:sources()) do source:drop_reader(node) end
	node.formula = formula
	node.height = 0
	for _, source in ipairs(formula:sources()) do
		source.readers[#source.readers + 1] = node
		node:lift_above(source)
	end
	self:invalidate(node)
end

---@type fun(self: Graph, node: Node, value: integer)
function Graph:assign(node, value)
	if getmetatable(node.formula) == Constant then
		node.formula.value = value
		self:invalidate(node)
	else
		self:define(node, Constant.new(value))
	end
end

---@type fun(self: Graph)
function Graph:settle()
	for height = 0, LAYERS - 1 do
		local bucket = self.pending[height]
		while #bucket > 0 do
			local node = table.remove(bucket)
			if node.height > height then table.insert(self.pending[node.height], node) else self:update(node) end
		end
	end
end

---@type fun(self: Graph, node: Node)
function Graph:update(node)
	self.computed = self.computed + 1
	if not node:refresh() then return end
	self.changed = self.changed + 1
	local readers = node.readers
	for i = 1, #readers do self:invalidate(readers[i]) end
end

---@type fun(self: Graph, node: Node)
function Graph:invalidate(node)
	if node.stale then return end
	node.stale = true
	local bucket = self.pending[node.height]
	bucket[#bucket + 1] = node
end

---@type fun(graph: Graph, index: integer): Node
local function random_source(graph, index)
	local layer = max(0, floor(index / WIDTH) - 1 - random_below(2))
	return graph.nodes[layer * WIDTH + (index + random_below(9)) % WIDTH + 1]
end

---@type fun(graph: Graph, index: integer): Formula
local function random_formula(graph, index)
	local kind = random_below(10)
	local first = random_source(graph, index)
	if kind < 3 then
		local terms = { first }
		for i = 2, 2 + random_below(4) do terms[i] = random_source(graph, index) end
		return Average.new(terms)
	end
	if kind < 6 then return Blend.new(first, random_source(graph, index), random_below(17) / 16) end
	if kind < 8 then return Choice.new(first, random_source(graph, index), random_source(graph, index)) end
	return Clamp.new(first, random_below(HALF), HALF + random_below(HALF))
end

local rounds = tonumber(arg[1])
local graph, alarms = Graph.new(), {}
for index = 0, LAYERS * WIDTH - 1 do
	local node = graph:add(index < WIDTH and Constant.new(random_below(LEVELS)) or random_formula(graph, index))
	if random_below(8) == 0 then
		node.alarm = Alarm.new(400 + random_below(200))
		alarms[#alarms + 1] = node.alarm
	end
end
graph:settle()

local samples = 0
for _ = 1, rounds do
	graph:assign(graph.nodes[random_below(WIDTH) + 1], random_below(LEVELS))
	for _ = 1, 4 do
		local index = WIDTH + random_below((LAYERS - 1) * WIDTH)
		if random_below(16) == 0 then
			graph:assign(graph.nodes[index + 1], random_below(LEVELS))
		else
			graph:define(graph.nodes[index + 1], random_formula(graph, index))
		end
	end
	graph:settle()
	samples = mix(samples, graph.nodes[random_below(LAYERS * WIDTH) + 1].value)
end

local digest, outdated, crossings = 0, 0, 0
for _, node in ipairs(graph.nodes) do
	digest = mix(digest, node.value + node.height)
	if node.value ~= node.formula:compute() then outdated = outdated + 1 end
end
for _, alarm in ipairs(alarms) do crossings = crossings + alarm.crossings end
print(string.format("computed %d, changed %d, out of date %d", graph.computed, graph.changed, outdated))
print(string.format("%d alarms, %d crossings", #alarms, crossings))
print(string.format("samples %d, digest %d", samples, digest))
