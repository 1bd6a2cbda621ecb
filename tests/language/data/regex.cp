from "std:regex" import Match, Regex;

let pair = Regex.("""(?<key>\w+)(?:=(\d+))?""");
print.([pair.test.("?!"), pair.test.("é"), pair.find.("?!")]); % prints: [false, true, null]
let first: Match? = pair.find.("« größe=12 »");
print.(first); % prints: [end= 13, groups= ["größe=12", "größe", "12"], start= 3, text= "größe=12"]
print.(pair.find_all.("a=1 b").map.(\(found) => found.groups)); % prints: [["a=1", "a", "1"], ["b", "b", null]]
print.(pair.replace.("a=1, b!", "$2$$${key}_")); % prints: 1$a_, $b_!
print.([pair.replace.("a, b!", "x"), pair.replace.("?!", "x")]); % prints: ["x, x!", "?!"]
print.(Regex.("""\s*,\s*""").split.(",a , b,")); % prints: ["", "a", "b", ""]

% An empty match never splits a code point.
print.([Regex.("").replace.("é😀", "-"), Regex.("x*").find_all.("éx").map.(\(found) => found.start)]);
% prints: ["-é-😀-", [0, 2]]
print.(Regex.("""(?i)\bÉTÉ\b""").find_all.("été étés Été").count); % prints: 2

type Reading = [sensor: str, level: 0 ... 100, unit?: .PERCENT | .RAW, site: str?];
let reading = Regex.("""(?<sensor>[a-z]+): *(?<level>\S+)(?: (?<unit>\w+))?""");
print.(reading.parse.<Reading>("> tank: 07 raw")); % prints: [level= 7, sensor= "tank", site= null, unit= .RAW]
print.([reading.parse.<[level: float]>("tank:1.5"), reading.parse.<Reading>("…")]); % prints: [[level= 1.5], null]
print.(attempt.(\() => reading.parse.<Reading>("> tank: 140")));
% prints: [code= 3502, message= "level: 140 is not in 0 ... 100 (in the match \"tank: 140\").", ok= false]

function refusal(action: \() => anything): str {
	let outcome = attempt.(\() { action.(); });
	return if outcome.ok then "accepted" else """{{ outcome.code }} {{ outcome.message }}""";
}
function made(pattern: str): str => refusal.(\() => Regex.(pattern).test.("é"));
print.(refusal.(\() => reading.parse.<[depth: int]>("")));
% prints: 3303 The pattern has no group for the entry `depth`; name one, as in `(?<depth>…)`.
print.(made.("é[a")); % prints: 3303 The pattern "é[a" is not valid: unclosed character class, at character 2.
print.(made.("""{{ "(".repeat.(300) }}{{ ")".repeat.(300) }}""").contains.("nested")); % prints: true
print.(made.("a".repeat.(100_001)).contains.("limit of 100000 bytes")); % prints: true
print.(made.("a{250001}").contains.("limit of 250000 items")); % prints: true
print.(made.("(a)".repeat.(2000)).contains.("limit of 2500 items")); % prints: true
print.(made.("""\w{20}""")); % prints: accepted

% This would take a backtracking engine for ever.
print.(Regex.("^(a+)+$").test.("""{{ "a".repeat.(200) }}!""")); % prints: false

print.(Regex.("\s").test.(" ")); % warning: 2504
% prints: true
