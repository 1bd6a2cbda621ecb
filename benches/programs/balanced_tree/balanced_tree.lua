local KEYS = 30000

local max = math.max
local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(digest: integer, value: integer): integer
local function mix(digest, value) return (digest * 31 + value) % 16777216 end

---@type fun(node: Node?): integer
local function height_of(node) return node and node.height or 0 end
---@type fun(node: Node?): integer
local function size_of(node) return node and node.size or 0 end
---@type fun(node: Node?): integer
local function total_of(node) return node and node.total or 0 end

---@class Node
local Node = {}
Node.__index = Node

---@type fun(key: integer, amount: integer): Node
function Node.new(key, amount)
	return setmetatable({ key = key, amount = amount, left = false, right = false, height = 1, size = 1, total = amount }, Node)
end

---@type fun(self: Node): Node
function Node:rebalance()
	local left, right = self.left, self.right
	if left and left.height > height_of(right) + 1 then
		if left:lean() > 0 then self.left = left:rotate_left() end
		return self:rotate_right()
	end
	if right and right.height > height_of(left) + 1 then
		if right:lean() < 0 then self.right = right:rotate_right() end
		return self:rotate_left()
	end
	self:recount()
	return self
end

---@type fun(self: Node): Node
function Node:first()
	local node = self
	while node.left do node = node.left end
	return node
end

---@type fun(self: Node): Node?
function Node:without_first()
	if not self.left then return self.right end
	self.left = self.left:without_first()
	return self:rebalance()
end

---@type fun(self: Node): integer
function Node:lean() return height_of(self.right) - height_of(self.left) end

---@type fun(self: Node)
function Node:recount()
	local left, right = self.left, self.right
	self.height = 1 + max(height_of(left), height_of(right))
	self.size = 1 + size_of(left) + size_of(right)
	self.total = self.amount + total_of(left) + total_of(right)
end

---@type fun(self: Node): Node
function Node:rotate_left()
	local top = self.right
	self.right = top.left
	top.left = self
	self:recount()
	top:recount()
	return top
end

---@type fun(self: Node): Node
function Node:rotate_right()
	local top = self.left
	self.left = top.right
	top.right = self
	self:recount()
	top:recount()
	return top
end

---@class Cursor
local Cursor = {}
Cursor.__index = Cursor

---@type fun(root: Node?, low: integer, high: integer): Cursor
function Cursor.new(root, low, high)
	local self = setmetatable({ path = {}, depth = 0, low = low, high = high }, Cursor)
	self:descend(root)
	return self
end

---@type fun(self: Cursor): Node?
function Cursor:next()
	if self.depth == 0 then return nil end
	local node = self.path[self.depth]
	self.depth = self.depth - 1
	if node.key >= self.high then return nil end
	self:descend(node.right)
	return node
end

---@type fun(self: Cursor, node: Node?)
function Cursor:descend(node)
	while node do
		if node.key < self.low then
			node = node.right
		else
			self.depth = self.depth + 1
			self.path[self.depth] = node
			node = node.left
		end
	end
end

---@class Ledger
local Ledger = {}
Ledger.__index = Ledger

---@type fun(): Ledger
function Ledger.new() return setmetatable({ root = false, added = 0, removed = 0 }, Ledger) end

---@type fun(self: Ledger): integer
function Ledger:size() return size_of(self.root) end

---@type fun(self: Ledger): integer
function Ledger:height() return height_of(self.root) end

---@type fun(self: Ledger, low: integer, high: integer): (fun(cursor: Cursor): Node?), Cursor
function Ledger:between(low, high) return Cursor.next, Cursor.new(self.root, low, high) end

---@type fun(self: Ledger, low: integer, high: integer): integer
function Ledger:total_between(low, high) return self:total_below(high) - self:total_below(low) end

---@type fun(self: Ledger, key: integer): integer?
function Ledger:get(key)
	local node = self.root
	while node and node.key ~= key do
		if key < node.key then node = node.left else node = node.right end
	end
	return node and node.amount or nil
end

---@type fun(self: Ledger, rank: integer): integer?
function Ledger:key_at(rank)
	local node = self.root
	while node do
		local before = size_of(node.left)
		if rank == before then return node.key end
		if rank < before then
			node = node.left
		else
			rank = rank - before - 1
			node = node.right
		end
	end
	return nil
end

---@type fun(self: Ledger, key: integer, amount: integer)
function Ledger:put(key, amount) self.root = self:put_under(self.root, key, amount) end

---@type fun(self: Ledger, key: integer)
function Ledger:remove(key) self.root = self:remove_under(self.root, key) end

---@type fun(self: Ledger, key: integer): integer
function Ledger:total_below(key)
	local total, node = 0, self.root
	while node do
		if node.key < key then
			total = total + node.amount + total_of(node.left)
			node = node.right
		else
			node = node.left
		end
	end
	return total
end

---@type fun(self: Ledger, node: Node?, key: integer, amount: integer): Node
function Ledger:put_under(node, key, amount)
	if not node then
		self.added = self.added + 1
		return Node.new(key, amount)
	end
	if key < node.key then
		node.left = self:put_under(node.left, key, amount)
	elseif key > node.key then
		node.right = self:put_under(node.right, key, amount)
	else
		node.amount = amount
	end
	return node:rebalance()
end

---@type fun(self: Ledger, node: Node?, key: integer): Node?
function Ledger:remove_under(node, key)
	if not node then return node end
	if key < node.key then
		node.left = self:remove_under(node.left, key)
		return node:rebalance()
	end
	if key > node.key then
		node.right = self:remove_under(node.right, key)
		return node:rebalance()
	end
	self.removed = self.removed + 1
	if not node.right then return node.left end
	local heir = node.right:first()
	heir.right = node.right:without_first()
	heir.left = node.left
	return heir:rebalance()
end

local operations = tonumber(arg[1])
local ledger = Ledger.new()
local found, visited, answers = 0, 0, 0
for step = 0, operations - 1 do
	local action = random_below(100)
	local key = random_below(KEYS)
	if action < 30 then
		ledger:put(key, random_below(500))
	elseif action < 40 then
		ledger:put(floor(step / 8) % KEYS, random_below(500))
	elseif action < 65 then
		ledger:remove(key)
	elseif action < 80 then
		local amount = ledger:get(key)
		if amount then
			found = found + 1
			answers = mix(answers, amount)
		end
	elseif action < 90 then
		answers = mix(answers, ledger:total_between(key, key + random_below(5000)))
	elseif action < 95 then
		answers = mix(answers, ledger:key_at(random_below(ledger:size() + 1)) or KEYS)
	else
		for node in ledger:between(key, key + random_below(80)) do
			visited = visited + 1
			answers = mix(answers, node.key + node.amount)
		end
	end
end

local digest = 0
for node in ledger:between(0, KEYS) do digest = mix(digest, node.key + node.height) end
print(string.format("added %d, removed %d, found %d, visited %d", ledger.added, ledger.removed, found, visited))
print(string.format("size %d, height %d, total %d", ledger:size(), ledger:height(), ledger:total_between(0, KEYS)))
print(string.format("answers %d, digest %d", answers, digest))
