---@alias Order {quantity: integer, price: integer, discount?: integer, shipping?: integer, gift?: boolean}

local floor = math.floor
local state = 1
---@param limit integer
---@return integer
local function random_below(limit)
	state = (state * 1664525 + 1013904223) % 4294967296
	return floor(state / 256) % limit
end

---@return Order
local function make_order()
	local quantity = random_below(20) + 1
	local price = random_below(5000)
	local choice = random_below(4)
	if choice == 0 then return { quantity = quantity, price = price } end
	if choice == 1 then return { quantity = quantity, price = price, discount = random_below(51) } end
	if choice == 2 then return { quantity = quantity, price = price, shipping = random_below(900) } end
	return { quantity = quantity, price = price, discount = 10, shipping = 250, gift = true }
end

---@param order Order
---@param free_from integer
---@return integer
local function cost(order, free_from)
	local cents = order.quantity * order.price
	if order.discount then cents = cents - order.quantity * order.discount end
	if cents < free_from then cents = cents + (order.shipping or 499) end
	return order.gift and cents + 150 or cents
end

local orders = {}
for i = 1, 100000 do orders[i] = make_order() end
local total = 0
for pass = 0, tonumber(arg[1]) - 1 do
	for i = 1, #orders do total = total + cost(orders[i], pass * 100) end
end
print(string.format("%d", total))
