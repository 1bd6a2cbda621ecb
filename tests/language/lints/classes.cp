class Tally {
	new (public hits: int, public tries: int, public share: float ?= 1 / 3) {} % warning: 2501
	label: str = "a";
	mut update(): int {
		this.share = this.hits / this.tries; % warning: 2501
		this.label.upper.(); % warning: 2505
		return -this.hits ^ 2; % warning: 2503
	}
	describe(): str => "{{ this.label }}"; % warning: 2504
	test_ready(): bool => true;
}

let tally = Tally.(7, 2);
let spare: Tally? = null;
tally.update.();
Tally.(1, 1);
[tally].map.(\(each) => each.update.());
[tally].map.(\(each) { each.hits += 1; return 0; });
print.((tally || tally).hits); % prints: 8 % warning: 2502
print.((spare || tally).hits); % prints: 8
