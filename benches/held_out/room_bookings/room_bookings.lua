---@alias Date {year: integer, month: integer, day: integer}
---@alias Slot {start: integer, finish: integer}
---@alias Rule {kind: "once" | "workdays" | "weekly" | "monthly", times: integer?, every: integer?}
---@alias Meeting {first: Date, slot: Slot, people: integer, rule: Rule}
---@alias Room {seats: integer, diary: table<integer, Slot[]>}

local MONTH_LENGTHS = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 }
local ROOMS = 12

local floor = math.floor
local seed = 1
---@type fun(limit: integer): integer
local function random_below(limit)
	seed = (seed * 1664525 + 1013904223) % 4294967296
	return floor(seed / 256) % limit
end

---@type fun(sum: integer, value: integer): integer
local function mix(sum, value) return (sum * 31 + value) % 1000000007 end

---@type fun(date: Date): integer
local function key_of(date) return date.year * 10000 + date.month * 100 + date.day end

---@type fun(year: integer): boolean
local function is_leap(year) return year % 4 == 0 and (year % 100 ~= 0 or year % 400 == 0) end

---@type fun(year: integer, month: integer): integer
local function month_length(year, month) return month == 2 and is_leap(year) and 29 or MONTH_LENGTHS[month] end

---@type fun(date: Date): Date
local function next_month(date)
	if date.month == 12 then return { year = date.year + 1, month = 1, day = date.day } end
	return { year = date.year, month = date.month + 1, day = date.day }
end

---@type fun(date: Date, days: integer): Date
local function add_days(date, days)
	local later = { year = date.year, month = date.month, day = date.day + days }
	while later.day > month_length(later.year, later.month) do
		later.day = later.day - month_length(later.year, later.month)
		later = next_month(later)
	end
	return later
end

---@type fun(date: Date): integer
local function weekday(date)
	local years = date.year - 1
	local days = years * 365 + floor(years / 4) - floor(years / 100) + floor(years / 400) + date.day - 1
	for month = 1, date.month - 1 do days = days + month_length(date.year, month) end
	return days % 7
end

---@type fun(date: Date): Date
local function next_workday(date)
	local day = weekday(date)
	return add_days(date, day == 4 and 3 or day == 5 and 2 or 1)
end

---@type fun(first: Date, times: integer, step: fun(date: Date): Date): Date[]
local function series(first, times, step)
	local dates = { first }
	for i = 2, times do dates[i] = step(dates[i - 1]) end
	return dates
end

---@type fun(meeting: Meeting): Date[]
local function dates_of(meeting)
	local first, rule = meeting.first, meeting.rule
	if rule.kind == "once" then return { first } end
	if rule.kind == "workdays" then return series(first, rule.times, next_workday) end
	if rule.kind == "monthly" then return series(first, rule.times, next_month) end
	return series(first, rule.times, function(date) return add_days(date, 7 * (rule.every or 1)) end)
end

---@type fun(a: Slot, b: Slot): boolean
local function overlaps(a, b) return a.start < b.finish and b.start < a.finish end

---@type fun(room: Room, dates: Date[], slot: Slot): boolean
local function is_free(room, dates, slot)
	for _, date in ipairs(dates) do
		local slots = room.diary[key_of(date)]
		for k = 1, slots and #slots or 0 do
			if overlaps(slots[k], slot) then return false end
		end
	end
	return true
end

---@type fun(rooms: Room[], meeting: Meeting): integer?
local function book(rooms, meeting)
	local dates = dates_of(meeting)
	for number, room in ipairs(rooms) do
		if room.seats >= meeting.people and is_free(room, dates, meeting.slot) then
			for _, date in ipairs(dates) do
				local key = key_of(date)
				if not room.diary[key] then room.diary[key] = {} end
				table.insert(room.diary[key], meeting.slot)
			end
			return number
		end
	end
	return nil
end

---@type fun(year: integer): Meeting
local function make_meeting(year)
	local first = { year = year, month = 1 + random_below(1009) % 12, day = 1 + random_below(27) }
	local start = 480 + 15 * random_below(37)
	local slot = { start = start, finish = start + 15 * (1 + random_below(7)) }
	local people, times, choice = 2 + random_below(1 + random_below(23)), 2 + random_below(11), random_below(7)
	local rule = choice == 0 and { kind = "workdays", times = times }
		or choice <= 2 and { kind = "weekly", times = times }
		or choice == 3 and { kind = "weekly", times = times, every = 2 }
		or choice == 4 and { kind = "monthly", times = times }
		or { kind = "once" }
	return { first = first, slot = slot, people = people, rule = rule }
end

---@type fun(room: Room): integer
local function minutes_booked(room)
	local minutes = 0
	for _, slots in pairs(room.diary) do
		for _, slot in ipairs(slots) do minutes = minutes + slot.finish - slot.start end
	end
	return minutes
end

local rooms, minutes, refused, checksum = {}, {}, 0, 0
for number = 1, ROOMS do rooms[number] = { seats = 2 * number, diary = {} } end
for n = 0, tonumber(arg[1]) - 1 do
	local number = book(rooms, make_meeting(2020 + floor(n / 6000)))
	if number then checksum = mix(checksum, number - 1) else refused = refused + 1 end
end
for number, room in ipairs(rooms) do minutes[number] = minutes_booked(room) end
print(string.format("refused %d, checksum %d", refused, checksum))
print("minutes " .. table.concat(minutes, " "))
