% A calendar: expand repeating meetings into dates, and give each series a room that is free on all of them.

type Date = [year: int, month: 1 ... 12, day: int];
type Slot = [start: int, end: int];
type Repeat = [kind: .ONCE]
	| [kind: .WORKDAYS, times: int]
	| [kind: .WEEKLY, times: int, every?: int]
	| [kind: .MONTHLY, times: int];
type Meeting = [first: Date, slot: Slot, people: int, repeat: Repeat];
type Room = [seats: int, diary: mut {Date -> mut Slot[]}];

let MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
let ROOMS = 12;

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function mix(sum: int, value: int): int => mod.(sum * 31 + value, 1_000_000_007);

function is_leap(year: int): bool =>
	mod.(year, 4) == 0 && (mod.(year, 100) != 0 || mod.(year, 400) == 0);

function month_length(year: int, month: 1 ... 12): int =>
	if month == 2 && is_leap.(year) then 29 else MONTH_LENGTHS.[month - 1];

function next_month(($year, $month, $day): Date): Date =>
	if month == 12 then [year= year + 1, month= 1, $day] else [$year, month= month + 1, $day];

function add_days(date: Date, days: int): Date {
	let var later: Date = [##date, day= date.day + days];
	while later.day > month_length.(later.year, later.month) do {
		later = next_month.([##later, day= later.day - month_length.(later.year, later.month)]);
	};
	return later;
}

%%% Monday is 0, as the first day of the year 1 was. %%%
function weekday(date: Date): 0 .. 7 {
	let years = date.year - 1;
	let var days = years * 365 + years / 4 - years / 100 + years / 400 + date.day - 1;
	for month from 1 to date.month do {
		days += month_length.(date.year, month);
	};
	return mod.(days, 7);
}

function next_workday(date: Date): Date =>
	add_days.(
		date,
		switch weekday.(date) {
			case 4 -> 3
			case 5 -> 2
		} default 1,
	);

function series(first: Date, times: int, next: \(Date) => Date): Date[] {
	let dates: mut Date[] = [first];
	while dates.count < times do {
		dates.append.(next.(dates.-1));
	};
	return dates;
}

function dates_of(($first, $repeat): Meeting): Date[] => switch repeat.kind {
	case .ONCE -> [first]
	case .WORKDAYS -> series.(first, repeat.times, next_workday)
	case .WEEKLY ->
		series.(first, repeat.times, \(date) => add_days.(date, 7 * (repeat?.every || 1)))
	case .MONTHLY -> series.(first, repeat.times, next_month)
};

function overlaps(a: Slot, b: Slot): bool => a.start < b.end && b.start < a.end;

function is_free(room: Room, dates: Date[], slot: Slot): bool {
	for date of dates do {
		for taken of room.diary?.[date] || [] do {
			if overlaps.(taken, slot) then {
				return false;
			};
		};
	};
	return true;
}

%%% Books the smallest room that will do, and gives its number. %%%
function book(rooms: Room[], meeting: Meeting): int? {
	let dates = dates_of.(meeting);
	for number from 0 to rooms.count do {
		let room = rooms.[number];
		if room.seats < meeting.people || !is_free.(room, dates, meeting.slot) then {
			continue;
		};
		for date of dates do {
			if !room.diary.has.(date) then {
				room.diary.[date] = [];
			};
			room.diary.[date].append.(meeting.slot);
		};
		return number;
	};
	return null;
}

function make_meeting(year: int): Meeting {
	let first: Date = [$year, month= 1 + mod.(random_below.(1009), 12), day= 1 + random_below.(27)];
	let start = 480 + 15 * random_below.(37);
	let slot = [$start, end= start + 15 * (1 + random_below.(7))];
	let people = 2 + random_below.(1 + random_below.(23));
	let times = 2 + random_below.(11);
	let repeat: Repeat = switch random_below.(7) {
		case 0 -> [kind= .WORKDAYS, $times]
		case 1, 2 -> [kind= .WEEKLY, $times]
		case 3 -> [kind= .WEEKLY, $times, every= 2]
		case 4 -> [kind= .MONTHLY, $times]
	} default [kind= .ONCE];
	return [$first, $slot, $people, $repeat];
}

function minutes_booked(room: Room): int {
	let var minutes = 0;
	for (_, slots) of room.diary do {
		minutes += slots.fold.<int>(0, \(sum, slot) => sum + slot.end - slot.start);
	};
	return minutes;
}

let rooms: mut Room[] = [];
for number from 0 to ROOMS do {
	rooms.append.([seats= 2 + 2 * number, diary= {}]);
};
let var refused = 0;
let var checksum = 0;
for n from 0 to parse_int.(args.0) as <int> do {
	let number = book.(rooms, make_meeting.(2020 + n / 6000));
	if number == null then {
		refused += 1;
	} else {
		checksum = mix.(checksum, number);
	};
};
print.("""refused {{ refused }}, checksum {{ checksum }}""");
print.("""minutes {{ rooms.map.(minutes_booked).join.(" ") }}""");
