from "std:time" import calendar, format_time, parse_time;

function shown(text: str, format: str): str {
	let time = parse_time.(text, format);
	return if time == null then "none" else format_time.(time, "%F");
}

% A short year is not taken for the first century.
print.([shown.("3/4/22", "%m/%d/%Y"), shown.("23-03-02", "%F")]); % prints: ["none", "none"]
print.([shown.("3/4/22", "%m/%d/%y"), shown.("0022", "%Y")]); % prints: ["2022-03-04", "0022-01-01"]

print.([shown.("Feb 29", "%b %d"), shown.("Feb 30", "%b %d")]); % prints: ["1972-02-29", "none"]
print.([shown.("September", "%b"), shown.("Sep %b", "%B %%b")]); % prints: ["1970-09-01", "1970-09-01"]

% The last day is the usual way to say "no end".
let end = parse_time.("9999-12-31 23:59:59") || 0.0;
print.(int end); % prints: 253402300799
print.(format_time.(end, "%a %F %T")); % prints: Fri 9999-12-31 23:59:59
print.(calendar.(end, zone= "America/Lima").year); % prints: 9999
print.(shown.("-9999-01-01", "%F")); % prints: -9999-01-01
calendar.(end + 1); % error: 3303
