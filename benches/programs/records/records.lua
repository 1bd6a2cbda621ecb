---@alias Person {id: integer, surname: string, given: string, city: string, age: integer, salary: integer}
---@alias Summary {city: string, staff: integer, payroll: integer, median: integer}

local floor = math.floor
local SYLLABLES = { "an", "ber", "cor", "da", "el", "fin", "gar", "hol", "is", "jo", "ka", "lin", "mor", "ne", "os", "per" }

local state = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	state = (state * 1664525 + 1013904223) % 4294967296
	return floor(state / 256) % limit
end

---@type fun(choices: string[]): string
local function pick(choices) return choices[random_below(#choices) + 1] end

---@type fun(syllables: integer): string
local function random_name(syllables)
	local name = ""
	for _ = 1, syllables do name = name .. pick(SYLLABLES) end
	return name:sub(1, 1):upper() .. name:sub(2)
end

---@type fun(id: integer): Person
local function hire(id)
	return {
		id = id,
		surname = random_name(2 + random_below(3)),
		given = random_name(2),
		city = random_name(2),
		age = 18 + random_below(50),
		salary = 20000 + 100 * random_below(900),
	}
end

---@type fun(a: Person, b: Person): boolean
local function by_name(a, b)
	if a.surname ~= b.surname then return a.surname < b.surname end
	if a.given ~= b.given then return a.given < b.given end
	return a.id < b.id
end

---@type fun(a: Person, b: Person): boolean
local function by_seniority(a, b)
	if a.age ~= b.age then return a.age > b.age end
	if a.salary ~= b.salary then return a.salary > b.salary end
	return a.id < b.id
end

---@type fun(a: Summary, b: Summary): boolean
local function by_payroll(a, b)
	if a.payroll ~= b.payroll then return a.payroll > b.payroll end
	return a.city < b.city
end

---@type fun(people: Person[]): integer
local function order_digest(people)
	local hash = 0
	for _, person in ipairs(people) do hash = (hash * 31 + person.id) % 1000003 end
	return hash
end

---@type fun(people: Person[]): table<string, Person[]>
local function group_by_city(people)
	local groups = {}
	for _, person in ipairs(people) do
		local group = groups[person.city] or {}
		groups[person.city], group[#group + 1] = group, person
	end
	return groups
end

---@type fun(city: string, people: Person[]): Summary
local function summarise(city, people)
	local salaries, payroll = {}, 0
	for i, person in ipairs(people) do salaries[i], payroll = person.salary, payroll + person.salary end
	table.sort(salaries)
	return { city = city, staff = #people, payroll = payroll, median = salaries[floor(#salaries / 2) + 1] }
end

---@type fun(people: Person[]): string, integer
local function commonest_surname(people)
	local counts, best, most = {}, "", 0
	for _, person in ipairs(people) do
		local count = (counts[person.surname] or 0) + 1
		counts[person.surname] = count
		if count > most then best, most = person.surname, count end
	end
	return best, most
end

local staff = {}
for i = 1, tonumber(arg[1]) do staff[i] = hire(i - 1) end

table.sort(staff, by_name)
print("by name: " .. order_digest(staff))
table.sort(staff, by_seniority)
print("by seniority: " .. order_digest(staff))

local summaries = {}
for city, people in pairs(group_by_city(staff)) do summaries[#summaries + 1] = summarise(city, people) end
table.sort(summaries, by_payroll)
for i = 1, math.min(3, #summaries) do
	local summary = summaries[i]
	print(string.format("%s: %d earn %d, median %d", summary.city, summary.staff, summary.payroll, summary.median))
end
local surname, count = commonest_surname(staff)
print(string.format("%d are called %s", count, surname))
