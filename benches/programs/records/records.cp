% Sorts a staff list by name and by several keys, and groups it by city and by surname.

type Person = [id: int, surname: str, given: str, city: str, age: 18 ... 67, salary: int];
type Summary = [city: str, staff: int, payroll: int, median: int];

let SYLLABLES: str[] = "an ber cor da el fin gar hol is jo ka lin mor ne os per".split.(" ");

let var state = 1;
function random_below(limit: int): int {
	state = bit_and.(state * 1664525 + 1013904223, \xFFFFFFFF);
	return mod.(shr.(state, 8), limit);
}

function pick(choices: str[]): str => choices.[random_below.(choices.count)];

function random_name(syllables: int): str {
	let var name = "";
	for _ from 0 to syllables do {
		name = """{{ name }}{{ pick.(SYLLABLES) }}""";
	};
	return """{{ name.slice.(0, 1).upper.() }}{{ name.slice.(1) }}""";
}

function hire(id: int): Person => [
	$id,
	surname= random_name.(2 + random_below.(3)),
	given= random_name.(2),
	city= random_name.(2),
	age= 18 + mod.(random_below.(50), 50),
	salary= 20_000 + 100 * random_below.(900),
];

function compare_text(a: str, b: str): int => if a < b then -1 else if a > b then 1 else 0;

function by_name(a: Person, b: Person): int {
	if a.surname != b.surname then {
		return compare_text.(a.surname, b.surname);
	};
	if a.given != b.given then {
		return compare_text.(a.given, b.given);
	};
	return a.id - b.id;
}

function by_seniority(a: Person, b: Person): int {
	if a.age != b.age then {
		return b.age - a.age;
	};
	if a.salary != b.salary then {
		return b.salary - a.salary;
	};
	return a.id - b.id;
}

function order_digest(people: Person[]): int =>
	people.fold.(0, \(hash, person) => mod.(hash * 31 + person.id, 1_000_003));

function group_by_city(people: Person[]): {str -> mut Person[]} {
	let groups: mut {str -> mut Person[]} = {};
	for person of people do {
		unless groups.has.(person.city) then {
			groups.[person.city] = [];
		};
		groups.[person.city].append.(person);
	};
	return groups;
}

function summarise(city: str, people: Person[]): Summary {
	let salaries = people.map.(\(person) => person.salary);
	salaries.sort.();
	let payroll = salaries.fold.(0, \(sum, salary) => sum + salary);
	return [$city, staff= people.count, $payroll, median= salaries.[salaries.count / 2]];
}

function commonest_surname(people: Person[]): [str, int] {
	let counts: mut {str -> int} = {};
	let var best: [str, int] = ["", 0];
	for ($surname) of people do {
		let count = (counts?.[surname] || 0) + 1;
		counts.[surname] = count;
		if count > best.1 then {
			best = [surname, count];
		};
	};
	return best;
}

let staff: mut Person[] = [];
for id from 0 to parse_int.(args.[0]) || 0 do {
	staff.append.(hire.(id));
};

staff.sort_by.(by_name);
print.("""by name: {{ order_digest.(staff) }}""");
staff.sort_by.(by_seniority);
print.("""by seniority: {{ order_digest.(staff) }}""");

let summaries: mut Summary[] = [];
for (city, people) of group_by_city.(staff) do {
	summaries.append.(summarise.(city, people));
};
summaries.sort_by.(
	\(a, b) =>
		if a.payroll != b.payroll then b.payroll - a.payroll else compare_text.(a.city, b.city),
);
for summary of summaries.slice.(0, 3) do {
	print.("""{{ summary.city }}: {{ summary.staff }} earn {{ summary.payroll }}, median {{ summary.median }}""");
};
let (surname, count) = commonest_surname.(staff);
print.("""{{ count }} are called {{ surname }}""");
