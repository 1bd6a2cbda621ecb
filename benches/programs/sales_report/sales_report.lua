---@alias Sale {month: string, region: string, product: string, units: integer, price: number, discount: integer?}
---@alias Totals {name: string, orders: integer, units: integer, revenue: number, largest: number}

local REGIONS = { "north", "south", "east", "west", "coast", "islands", "online" }
local GOODS = { "kettle", "lamp", "chair", "rug", "mirror", "shelf", "clock", "vase" }

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(): string
local function make_line()
	local month, day = 1 + random_below(12), 1 + random_below(28)
	local region, good = REGIONS[random_below(#REGIONS) + 1], GOODS[random_below(#GOODS) + 1]
	local model = random_below(250)
	local units = random_below(100) == 0 and "n/a" or 1 + random_below(20)
	local whole, cents = 1 + random_below(300), random_below(100)
	local discount = random_below(4) == 0 and 5 + random_below(30) or ""
	return ("2024-%02d-%02d,%s,%s-%d,%s,%d.%02d,%s"):format(month, day, region, good, model, units, whole, cents, discount)
end

---@type fun(rows: integer): string
local function make_csv(rows)
	local lines = { "date,region,product,units,price,discount" }
	for i = 1, rows do lines[i + 1] = make_line() end
	return table.concat(lines, "\n")
end

---@type fun(line: string): Sale?
local function parse_sale(line)
	local date, region, product, units, price, discount = line:match("^([^,]*),([^,]*),([^,]*),([^,]*),([^,]*),([^,]*)$")
	if not date then return nil end
	units, price, discount = tonumber(units), tonumber(price), tonumber(discount)
	if not units or not price then return nil end
	return { month = date:sub(1, 7), region = region, product = product, units = units, price = price, discount = discount }
end

---@type fun(sale: Sale): number
local function revenue_of(sale) return sale.units * sale.price * (100 - (sale.discount or 0)) / 100 end

---@type fun(sales: Sale[], name_of: fun(sale: Sale): string): Totals[]
local function group_by(sales, name_of)
	local groups, rows = {}, {}
	for _, sale in ipairs(sales) do
		local name, revenue = name_of(sale), revenue_of(sale)
		local totals = groups[name]
		if not totals then
			totals = { name = name, orders = 0, units = 0, revenue = 0, largest = 0 }
			groups[name], rows[#rows + 1] = totals, totals
		end
		totals.orders = totals.orders + 1
		totals.units = totals.units + sale.units
		totals.revenue = totals.revenue + revenue
		totals.largest = math.max(totals.largest, revenue)
	end
	table.sort(rows, function(a, b)
		if a.revenue ~= b.revenue then return a.revenue > b.revenue end
		return a.name < b.name
	end)
	return rows
end

---@type fun(title: string, rows: Totals[])
local function report(title, rows)
	local lines, checksum = {}, 0
	for i, row in ipairs(rows) do
		lines[i] = ("%-16s | %7d | %8d | %16.4f | %10.4f"):format(row.name, row.orders, row.units, row.revenue, row.largest)
	end
	local text = table.concat(lines, "\n")
	for i = 1, #text do checksum = (checksum * 31 + text:byte(i)) % 1000000007 end
	print(string.format("by %s: %d rows, checksum %d", title, #rows, checksum))
	print(table.concat(lines, "\n", 1, math.min(2, #lines)))
end

local sales, rejected = {}, 0
local next_line = make_csv(tonumber(arg[1])):gmatch("[^\n]+")
next_line()
for line in next_line do
	local sale = parse_sale(line)
	if sale then sales[#sales + 1] = sale else rejected = rejected + 1 end
end
print(string.format("%d sales, %d rejected", #sales, rejected))
report("region", group_by(sales, function(sale) return sale.region end))
report("product", group_by(sales, function(sale) return sale.product end))
report("month and region", group_by(sales, function(sale) return sale.month .. " " .. sale.region end))
