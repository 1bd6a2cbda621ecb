% Reads a web server's log from standard input, and counts its requests, failures and bytes by the hour.

from "std:fs" import lines;
from "std:regex" import Regex;

type Request = [hour: 0 ... 23, method: str, status: 100 ... 599, bytes: int];

let pattern = Regex.("""^\S+ \S+ \S+ \[\d+/\w+/\d+:(?<hour>\d\d):[^\]]+\] "(?<method>[A-Z]+) \S+ [^"]+" (?<status>\d{3}) (?<bytes>\d+)""");
let requests = List.filled.(24, 0);
let failures = List.filled.(24, 0);
let bytes_got = List.filled.(24, 0);
for line of lines.("-") do {
	let request = pattern.parse.<Request>(line);
	if request != null then {
		requests.[request.hour] += 1;
		failures.[request.hour] += if request.status >= 400 then 1 else 0;
		bytes_got.[request.hour] += if request.method == "GET" then request.bytes else 0;
	};
};
for hour from 0 to 24 do {
	print.("""{{ hour }} {{ requests.[hour] }} {{ failures.[hour] }} {{ bytes_got.[hour] }}""");
};
