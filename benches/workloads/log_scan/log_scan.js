// @ts-check
"use strict";

const fs = require("node:fs");

const pattern =
	/^\S+ \S+ \S+ \[\d+\/\w+\/\d+:(?<hour>\d\d):[^\]]+\] "(?<method>[A-Z]+) \S+ [^"]+" (?<status>\d{3}) (?<bytes>\d+)/;
/** @type {number[][]} */
const [requests, failures, bytesGot] = [0, 1, 2].map(() => new Array(24).fill(0));
// Reading it whole is faster than `readline`, though it takes more memory.
for (const line of fs.readFileSync(0, "utf8").split("\n")) {
	const request = pattern.exec(line)?.groups;
	if (request !== undefined) {
		const hour = Number(request.hour);
		requests[hour]++;
		failures[hour] += Number(request.status) >= 400 ? 1 : 0;
		bytesGot[hour] += request.method === "GET" ? Number(request.bytes) : 0;
	}
}
for (let hour = 0; hour < 24; hour++) {
	console.log(`${hour} ${requests[hour]} ${failures[hour]} ${bytesGot[hour]}`);
}
