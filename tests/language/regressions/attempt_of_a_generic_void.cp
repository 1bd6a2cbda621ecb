% An action whose result is a type parameter may give `void`. It succeeds, but has no value to read.
function succeeds<T>(action: \() => T): bool => attempt.(action).ok;
function value_of<T>(action: \() => T): T? {
	let outcome = attempt.(action);
	return if outcome.ok then outcome.value else null;
}
function nothing(): void {}

print.([succeeds.(nothing), succeeds.(\() => 1)]); % prints: [true, true]
let read = attempt.(\() {
	let _ = value_of.(nothing);
});
print.(if read.ok then 0 else read.code); % prints: 3100
