---@alias Tree [Tree, Tree] | false

---@param depth integer
---@return Tree
local function build(depth)
	if depth == 0 then return false end
	local left, right = build(depth - 1), build(depth - 1)
	return { left, right }
end

---@param tree Tree
---@return integer
local function size(tree)
	if not tree then return 0 end
	return 1 + size(tree[1]) + size(tree[2])
end

local deepest = tonumber(arg[1]) --[[@as integer]]
local kept = build(deepest)
for depth = 4, deepest, 4 do
	local trees, nodes = math.floor(2 ^ (deepest - depth + 6)), 0
	for _ = 1, trees do nodes = nodes + size(build(depth)) end
	print(string.format("%d trees of depth %d: %d", trees, depth, nodes))
end
print(string.format("%d", size(kept)))
