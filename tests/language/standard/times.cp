from "std:time" import calendar, format_time, now, parse_time, sleep;

function code(work: \() => anything): int {
	let outcome = attempt.(work);
	return if outcome.ok then 0 else outcome.code;
}

let texts = ["1970-01-02", "1970-01-01T00:01", "1970-01-01 00:00:01.25Z", "1970-01-01T00:00-02:00", "1969-12-31T23:59:59.5"];
print.(texts.map.(\(text) => parse_time.(text))); % prints: [86400.0, 60.0, 1.25, 7200.0, -0.5]
print.(["", "soon", "2025-04-31", "2025-01-01T25:00", "2025-01-01 x"].map.(\(text) => parse_time.(text))); % prints: [null, null, null, null, null]
print.([parse_time.("1970-01-01", zone= "Asia/Kolkata"), parse_time.("1970-01-01T00:00Z", zone= "Asia/Kolkata")]); % prints: [-19800.0, 0.0]
print.(parse_time.("02/Jan/1970:01:00:00 +0100", format= "%d/%b/%Y:%T %z")); % prints: 86400.0
print.([parse_time.("01:30", "%H:%M"), parse_time.("1970-02", "%Y-%m"), parse_time.("77", "%s"), parse_time.("x", "%F")]); % prints: [5400.0, 2678400.0, 77.0, null]

% The clocks of Berlin skipped the first of these times, and showed the second twice.
for text of ["2021-03-28 02:30", "2021-10-31 02:30"] do {
	print.(format_time.(parse_time.(text, zone= "Europe/Berlin") || 0.0, "%H:%M %Z", zone= "Europe/Berlin"));
};
% prints: 03:30 CEST
% prints: 02:30 CEST
print.(format_time.(1_600_000_000.123, "%a %F %T.%3f %:z")); % prints: Sun 2020-09-13 12:26:40.123 +00:00
print.(calendar.(-0.5)); % prints: [day= 31, hour= 23, minute= 59, month= 12, second= 59, weekday= 3, year= 1969]

print.([code.(\() => calendar.(INF - INF)), code.(\() => calendar.(1e13)), code.(\() => calendar.(0, zone= "Mars"))]); % prints: [3303, 3303, 3303]
print.([code.(\() => format_time.(0, "%!")), code.(\() => parse_time.("1", "%!")), code.(\() => sleep.(-1))]); % prints: [3303, 3303, 3303]

let start = clock.();
sleep.(0.03);
print.([clock.() - start >= 0.03, calendar.(now.()).year >= 2020]); % prints: [true, true]
