// @ts-check
"use strict";

/** @typedef {{year: number, month: number, day: number}} Day */
/** @typedef {{start: number, end: number}} Slot */
/**
 * @typedef {{kind: "once"}
 *   | {kind: "workdays" | "monthly", times: number}
 *   | {kind: "weekly", times: number, every?: number}} Repeat
 */
/** @typedef {{first: Day, slot: Slot, people: number, repeat: Repeat}} Meeting */
/** @typedef {{seats: number, diary: Map<number, Slot[]>}} Room */

const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const ROOMS = 12;

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(sum: number, value: number) => number} */
const mix = (sum, value) => (sum * 31 + value) % 1_000_000_007;

/** @type {(date: Day) => number} */
const keyOf = (date) => date.year * 10_000 + date.month * 100 + date.day;

/** @type {(year: number) => boolean} */
const isLeap = (year) => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

/** @type {(year: number, month: number) => number} */
const monthLength = (year, month) => (month === 2 && isLeap(year) ? 29 : MONTH_LENGTHS[month - 1]);

/** @type {(date: Day) => Day} */
const nextMonth = ({ year, month, day }) => (month === 12 ? { year: year + 1, month: 1, day } : { year, month: month + 1, day });

/** @type {(date: Day, days: number) => Day} */
function addDays({ year, month, day }, days) {
	let later = { year, month, day: day + days };
	while (later.day > monthLength(later.year, later.month)) {
		later.day -= monthLength(later.year, later.month);
		later = nextMonth(later);
	}
	return later;
}

/** @type {(date: Day) => number} */
function weekday(date) {
	const years = date.year - 1;
	let days = years * 365 + Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400) + date.day - 1;
	for (let month = 1; month < date.month; month++) days += monthLength(date.year, month);
	return days % 7;
}

/** @type {(date: Day) => Day} */
function nextWorkday(date) {
	const day = weekday(date);
	return addDays(date, day === 4 ? 3 : day === 5 ? 2 : 1);
}

/** @type {(first: Day, times: number, next: (date: Day) => Day) => Day[]} */
function series(first, times, next) {
	const dates = [first];
	while (dates.length < times) dates.push(next(dates[dates.length - 1]));
	return dates;
}

/** @type {(meeting: Meeting) => Day[]} */
function datesOf({ first, repeat }) {
	switch (repeat.kind) {
		case "once": return [first];
		case "workdays": return series(first, repeat.times, nextWorkday);
		case "weekly": return series(first, repeat.times, (date) => addDays(date, 7 * (repeat.every ?? 1)));
		case "monthly": return series(first, repeat.times, nextMonth);
	}
}

/** @type {(a: Slot, b: Slot) => boolean} */
const overlaps = (a, b) => a.start < b.end && b.start < a.end;

/** @type {(room: Room, dates: Day[], slot: Slot) => boolean} */
function isFree(room, dates, slot) {
	return !dates.some((date) => room.diary.get(keyOf(date))?.some((taken) => overlaps(taken, slot)));
}

/** @type {(rooms: Room[], meeting: Meeting) => number | null} */
function book(rooms, meeting) {
	const dates = datesOf(meeting);
	for (let number = 0; number < rooms.length; number++) {
		const room = rooms[number];
		if (room.seats < meeting.people || !isFree(room, dates, meeting.slot)) continue;
		for (const date of dates) {
			const slots = room.diary.get(keyOf(date));
			if (slots === undefined) room.diary.set(keyOf(date), [meeting.slot]);
			else slots.push(meeting.slot);
		}
		return number;
	}
	return null;
}

/** @type {(year: number) => Meeting} */
function makeMeeting(year) {
	const first = { year, month: 1 + randomBelow(1009) % 12, day: 1 + randomBelow(27) };
	const start = 480 + 15 * randomBelow(37), slot = { start, end: start + 15 * (1 + randomBelow(7)) };
	const people = 2 + randomBelow(1 + randomBelow(23)), times = 2 + randomBelow(11);
	/** @type {Repeat} */
	let repeat;
	switch (randomBelow(7)) {
		case 0: repeat = { kind: "workdays", times }; break;
		case 1: case 2: repeat = { kind: "weekly", times }; break;
		case 3: repeat = { kind: "weekly", times, every: 2 }; break;
		case 4: repeat = { kind: "monthly", times }; break;
		default: repeat = { kind: "once" };
	}
	return { first, slot, people, repeat };
}

/** @type {(room: Room) => number} */
function minutesBooked(room) {
	let minutes = 0;
	for (const slots of room.diary.values()) minutes += slots.reduce((sum, slot) => sum + slot.end - slot.start, 0);
	return minutes;
}

/** @type {Room[]} */
const rooms = Array.from({ length: ROOMS }, (_, number) => ({ seats: 2 + 2 * number, diary: new Map() }));
const meetings = Number(process.argv[2]);
let refused = 0, checksum = 0;
for (let n = 0; n < meetings; n++) {
	const number = book(rooms, makeMeeting(2020 + Math.floor(n / 6000)));
	if (number === null) refused++;
	else checksum = mix(checksum, number);
}
console.log(`refused ${refused}, checksum ${checksum}`);
console.log(`minutes ${rooms.map(minutesBooked).join(" ")}`);
