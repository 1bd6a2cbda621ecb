---@alias Side "buy" | "sell"
---@alias Order {id: integer, trader: integer, side: Side, quantity: integer, limit: integer?}
---@alias Resting {id: integer, trader: integer, quantity: integer}

local TRADERS = 500

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(sum: integer, value: integer): integer
local function mix(sum, value) return (sum * 31 + value) % 1000000007 end

local book, open, accounts = { buy = {}, sell = {} }, {}, {}
local trades, cancelled = 0, 0
for trader = 1, TRADERS do accounts[trader] = { cash = 0, shares = 0 } end

---@type fun(side: Side, a: integer, b: integer): boolean
local function better(side, a, b)
	if side == "buy" then return a > b end
	return a < b
end

---@type fun(side: Side, price: integer): integer
local function locate(side, price)
	local levels = book[side]
	local i = #levels + 1
	while i > 1 and not better(side, price, levels[i - 1].price) do i = i - 1 end
	return i
end

---@type fun(trader: integer, shares: integer, price: integer)
local function settle(trader, shares, price)
	local account = accounts[trader]
	account.cash, account.shares = account.cash - shares * price, account.shares + shares
end

---@type fun(side: Side, price: integer, order: Resting)
local function rest(side, price, order)
	local levels, i = book[side], locate(side, price)
	if not levels[i] or levels[i].price ~= price then table.insert(levels, i, { price = price, queue = {} }) end
	table.insert(levels[i].queue, order)
	open[order.id] = { side = side, price = price }
end

---@type fun(order: Order)
local function submit(order)
	local opposite, wanted = book[order.side == "buy" and "sell" or "buy"], order.quantity
	while wanted > 0 and #opposite > 0 do
		local best = opposite[#opposite]
		if order.limit and better(order.side, best.price, order.limit) then break end
		local oldest = best.queue[1]
		local filled = math.min(wanted, oldest.quantity)
		local bought = order.side == "buy" and filled or -filled
		settle(order.trader, bought, best.price)
		settle(oldest.trader, -bought, best.price)
		trades = trades + 1
		wanted, oldest.quantity = wanted - filled, oldest.quantity - filled
		if oldest.quantity == 0 then
			table.remove(best.queue, 1)
			open[oldest.id] = nil
			if #best.queue == 0 then table.remove(opposite) end
		end
	end
	if wanted > 0 and order.limit then
		rest(order.side, order.limit, { id = order.id, trader = order.trader, quantity = wanted })
	end
end

---@type fun(id: integer)
local function cancel(id)
	local found = open[id]
	if not found then return end
	local levels, i = book[found.side], locate(found.side, found.price)
	local queue, place = levels[i].queue, 1
	while queue[place].id ~= id do place = place + 1 end
	table.remove(queue, place)
	if #queue == 0 then table.remove(levels, i) end
	open[id] = nil
	cancelled = cancelled + 1
end

local fair = 10000
for id = 0, tonumber(arg[1]) - 1 do
	if random_below(7) == 0 then fair = fair + random_below(3) - 1 end
	local side = random_below(101) < 50 and "buy" or "sell"
	local trader, quantity, limit = 1 + random_below(TRADERS), 1 + random_below(99), nil
	if random_below(11) ~= 0 then
		local margin = random_below(25) - 4
		limit = side == "buy" and fair - margin or fair + margin
	end
	submit({ id = id, trader = trader, side = side, quantity = quantity, limit = limit })
	if random_below(5) == 0 then cancel(id - random_below(100)) end
	cancel(id - 1000)
end
local checksum, open_count = 0, 0
for _, account in ipairs(accounts) do checksum = mix(mix(checksum, math.abs(account.cash)), math.abs(account.shares)) end
for _ in pairs(open) do open_count = open_count + 1 end
print(string.format("trades %d, cancelled %d, open %d", trades, cancelled, open_count))
print(string.format("levels %d and %d, accounts %d", #book.buy, #book.sell, checksum))
