from "std:process" import run;

function code(work: \() => anything): int {
	let outcome = attempt.(work);
	return if outcome.ok then 0 else outcome.code;
}

print.(run.(["printf", "[%s]", "a b", "", "*", "'$x'"]).stdout); % prints: [a b][][*]['$x']
print.(run.(["sh", "-c", "pwd; printf $A${PATH:+!} >&2"], folder= "/", env= {"A" -> "é"})); % prints: [status= 0, stderr= "é!", stdout= "/\n"]
print.(run.(["sh", "-c", "kill -9 $$"]).status); % prints: 137
print.(run.(["printf", "a\\377"]).stdout == "a\u{FFFD}"); % prints: true

% The first child fills both of its outputs before it reads, and the second never reads.
let input = "0123456789".repeat.(50_000);
let busy = run.(["sh", "-c", "head -c 300000 /dev/zero >&2; head -c 200000 /dev/zero; cat"], $input);
print.([busy.stdout.count, busy.stderr.count]); % prints: [700000, 300000]
print.(run.(["true"], $input).status); % prints: 0

print.([code.(\() => run.([])), code.(\() => run.(["a\u{0}"])), code.(\() => run.(["true"], env= {"A=B" -> ""}))]); % prints: [3303, 3303, 3303]
run.(["true"], folder= "/no/such/folder"); % error: 3501
% says: Cannot run "true" in "/no/such/folder"
