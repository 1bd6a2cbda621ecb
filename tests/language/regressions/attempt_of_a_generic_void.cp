% An action whose result is a type parameter may give `void`. Its outcome is that of any other such action.
function outcome_of<T>(action: \() => T): [ok: true, value: T] | [ok: false, code: int] => attempt.(action);
function succeeds<T>(action: \() => T): bool => attempt.(action).ok;
function twice<T>(action: \() => T): T {
	let outcome = attempt.(action);
	if outcome.ok then {
		return outcome.value;
	};
	return action.();
}
function kept<T>(action: \() => T): T[] {
	let outcome = attempt.(action);
	return if outcome.ok then [outcome.value] else []; % error: 3100
}
function nothing(): void {}
function sometimes(): int | void {
	return;
}

print.([succeeds.(nothing), succeeds.(\() => 1)]); % prints: [true, true]
print.(outcome_of.(nothing)); % prints: [ok= true, value= null]
twice.(\() {
	print.("once"); % prints: once
});

% Void itself cannot be stored.
print.(outcome_of.(sometimes)); % prints: [code= 3100, ok= false]
kept.(nothing);
