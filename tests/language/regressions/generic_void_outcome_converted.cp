% The outcome of an action that gave `void` is converted to a record whose entry has no room for `null`.
function optional<T>(action: \() => T): void {
	let outcome = attempt.(action);
	if outcome.ok then {
		let kept: [value?: T | int] = outcome;
		print.(kept); % prints: []
	};
}
function required<T>(action: \() => T): void {
	let outcome = attempt.(action);
	if outcome.ok then {
		let kept: [value: T | int] = outcome; % error: 3100
		print.(kept);
	};
}
function nothing(): void {}

optional.(nothing);
required.(nothing);
