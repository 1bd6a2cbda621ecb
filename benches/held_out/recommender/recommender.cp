% Film recommendations: learn the tastes of viewers from their ratings, then pick unseen films for them.

type Rating = [viewer: int, film: int, stars: 1 ... 5];
type Profile = mut float[];
type Model = [mean: float, viewers: Profile[], films: Profile[]];
type Pick = [film: int, score: float];

let FILMS = 601;
let TRAITS = 12;
let EPOCHS = 12;

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function mix(sum: int, value: int): int => mod.(sum * 31 + value, 1_000_000_007);

%%% Viewers and films each have a hidden genre, and the nearer the two are, the better the rating. %%%
function make_ratings(viewers: int): Rating[] {
	let ratings: mut Rating[] = [];
	for _ from 0 to viewers * 40 do {
		let viewer = random_below.(viewers);
		let film = random_below.(1 + random_below.(FILMS));
		let liking = 4 - abs.(mod.(viewer, 5) - mod.(film, 5)) + random_below.(3);
		ratings.append.([$viewer, $film, stars= max.(1, min.(liking, 5))]);
	};
	return ratings;
}

function make_profiles(count: int): Profile[] {
	let profiles: mut Profile[] = [];
	for _ from 0 to count do {
		let profile: Profile = [];
		for _ from 0 to TRAITS do {
			profile.append.((random_below.(201) - 100) / 500.0);
		};
		profiles.append.(profile);
	};
	return profiles;
}

function average<T>(items: T[], measure: \(T) => float): float =>
	items.fold.<float>(0.0, \(sum, item) => sum + measure.(item)) / items.count;

function dot(a: float[], b: float[]): float {
	let var sum = 0.0;
	for i from 0 to a.count do {
		sum += a.[i] * b.[i];
	};
	return sum;
}

function predict(model: Model, viewer: int, film: int): float =>
	model.mean + dot.(model.viewers.[viewer], model.films.[film]);

function miss(model: Model, rating: Rating): float =>
	rating.stars - predict.(model, rating.viewer, rating.film);

function learn(model: Model, rating: Rating, $rate: float, $decay: float ?= 0.05): void {
	let error = miss.(model, rating);
	let taste = model.viewers.[rating.viewer];
	let appeal = model.films.[rating.film];
	for i from 0 to TRAITS do {
		let (t, a) = (taste.[i], appeal.[i]);
		taste.[i] += rate * (error * a - decay * t);
		appeal.[i] += rate * (error * t - decay * a);
	};
}

function shuffle<T>(items: mut T[]): void {
	for i from items.count - 1 to 0 by -1 do {
		let j = random_below.(i + 1);
		set (items.[i], items.[j]) = (items.[j], items.[i]);
	};
}

function best_unseen(model: Model, viewer: int, seen: int{}): Pick[] {
	let picks: mut Pick[] = [];
	for film from 0 to FILMS do {
		if seen.[film] then {
			continue;
		};
		let score = predict.(model, viewer, film);
		let var place: int = picks.count;
		while place > 0 && picks.[place - 1].score < score do {
			place -= 1;
		};
		if place < 5 then {
			picks.insert.(place, [$film, $score]);
			if picks.count > 5 then {
				picks.pop.();
			};
		};
	};
	return picks;
}

let viewers = parse_int.(args.0) as <int>;
let ratings = make_ratings.(viewers);
let testing = ratings.slice.(0, ratings.count / 10);
let training = ratings.slice.(ratings.count / 10);
let model: Model = [
	mean= average.(training, \(rating: Rating) => float rating.stars),
	viewers= make_profiles.(viewers),
	films= make_profiles.(FILMS),
];

for epoch from 1 to EPOCHS + 1 do {
	shuffle.(training);
	for rating of training do {
		learn.(model, rating, rate= 0.2 / (epoch + 4));
	};
	if mod.(epoch, 4) == 0 then {
		let error = average.(testing, \(rating: Rating) => abs.(miss.(model, rating)));
		print.("""epoch {{ epoch }}: mean error {{ fixed.(error, 6) }}""");
	};
};

let seen: mut int{}[] = [];
for _ from 0 to viewers do {
	seen.append.({});
};
for ($viewer, $film) of ratings do {
	seen.[viewer].[film] = true;
};
let var checksum = 0;
for viewer from 0 to viewers do {
	for pick of best_unseen.(model, viewer, seen.[viewer]) do {
		checksum = mix.(checksum, pick.film);
	};
};
print.("""picks {{ checksum }}""");
