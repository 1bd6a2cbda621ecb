---@alias Node {key: integer, balance: integer, height: integer, left: Node?, right: Node?}

local KEPT_VERSIONS, BATCH = 32, 100

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(sum: integer, value: integer): integer
local function mix(sum, value) return (sum * 31 + value) % 1000000007 end

---@type fun(tree: Node?): integer
local function height(tree) return tree and tree.height or 0 end

---@type fun(key: integer, balance: integer, left: Node?, right: Node?): Node
local function node(key, balance, left, right)
	local taller = math.max(height(left), height(right))
	return { key = key, balance = balance, height = 1 + taller, left = left, right = right }
end

---@type fun(top: Node, left: Node?, right: Node?): Node
local function with_children(top, left, right) return node(top.key, top.balance, left, right) end

---@type fun(top: Node, left: Node?, right: Node?): Node
local function rebalanced(top, left, right)
	if left and left.height > height(right) + 1 then
		local inner = left.right
		if inner and inner.height > height(left.left) then
			local lower = with_children(left, left.left, inner.left)
			return with_children(inner, lower, with_children(top, inner.right, right))
		end
		return with_children(left, left.left, with_children(top, inner, right))
	end
	if right and right.height > height(left) + 1 then
		local inner = right.left
		if inner and inner.height > height(right.right) then
			local upper = with_children(right, inner.right, right.right)
			return with_children(inner, with_children(top, left, inner.left), upper)
		end
		return with_children(right, with_children(top, left, inner), right.right)
	end
	return with_children(top, left, right)
end

---@type fun(tree: Node?, key: integer, amount: integer): Node
local function deposit(tree, key, amount)
	if not tree then return node(key, amount, nil, nil) end
	if key < tree.key then return rebalanced(tree, deposit(tree.left, key, amount), tree.right) end
	if key > tree.key then return rebalanced(tree, tree.left, deposit(tree.right, key, amount)) end
	return node(key, tree.balance + amount, tree.left, tree.right)
end

---@type fun(tree: Node?, key: integer): integer?
local function balance_of(tree, key)
	while tree do
		if key == tree.key then return tree.balance end
		if key < tree.key then tree = tree.left else tree = tree.right end
	end
	return nil
end

---@type fun(low: integer, high: integer): Node?
local function open_accounts(low, high)
	if low >= high then return nil end
	local middle = floor((low + high) / 2)
	local left = open_accounts(low, middle)
	local right = open_accounts(middle + 1, high)
	return node(middle * 4, random_below(1000), left, right)
end

---@type fun(tree: Node?): integer
local function total(tree) return tree and total(tree.left) + tree.balance + total(tree.right) or 0 end

local accounts = tonumber(arg[1])
local current, versions = open_accounts(0, accounts), {}
for i = 1, KEPT_VERSIONS do versions[i] = current end
local found, checksum = 0, 0
for batch = 0, floor(accounts / 4000) - 1 do
	local branch = random_below(accounts * 4)
	for _ = 1, BATCH do current = deposit(current, branch + random_below(400), random_below(1000)) end
	versions[batch % KEPT_VERSIONS + 1] = current
	local audited = versions[random_below(KEPT_VERSIONS) + 1]
	for _ = 1, BATCH / 4 do
		local balance = balance_of(audited, random_below(accounts * 4))
		if balance then found, checksum = found + 1, mix(checksum, balance) end
	end
end
print(string.format("height %d, total %d", height(current), total(current)))
print(string.format("found %d, checksum %d", found, checksum))
