% However a table is saved, it gives the same rows or an error that names the cause.
from "std:csv" import parse_csv;

type Part = [code: str, net_weight: float, spare?: bool];
function read(text: str): str {
	let read = attempt.(\() => parse_csv.<Part>(text));
	return if read.ok then to_str.(read.value) else """{{ read.code }} {{ read.message }}""";
}

let clean = read.("code,net_weight,spare\nA1,2.5,yes\nB2,40,\n");
print.(clean); % prints: [[code= "A1", net_weight= 2.5, spare= true], [code= "B2", net_weight= 40.0]]
let saved = [
	"\u{FEFF}code,net_weight,spare\r\nA1,2.5,yes\r\nB2,40",
	"code,net_weight,spare\rA1,2.5,yes\rB2,40,\r\u{1A}",
	'"Spare","Net Weight","note","CODE"\n"yes","2.5","two\nlines, ""quoted""","A1"\n"","40","","B2"',
	"Stock, by part; March\n\nCode\n;;\ncode;Net-Weight;spare;;\nA1;2,5;yes;;\n \n;;;;\nB2;40;;;\n\n",
	'"Stock" list\ncode\tNETWEIGHT\tspare\nA1\t2,50\t1\nB2\t40.0\t',
	"code|net_weight|spare|a,b,c,d,e\nA1|2.5|true\nB2|40|",
	"sep=:\ncode:net_weight:spare\nA1:2.5:yes\nB2:40:",
	"Code,code,net_weight,spare\nx,A1,2.5,yes\ny,B2,40,,,",
];
print.(saved.map.(read).filter.(\(rows) => rows != clean)); % prints: []
print.([read.("code,net_weight"), parse_csv.<str[]>("")]); % prints: ["[]", []]
print.(read.("\n")); % prints: 3502 There is no header, since the CSV is empty.
print.(parse_csv.<[name: str]>("Name\nname,age\nIo,4")); % prints: [[name= "Io"]]
print.(parse_csv.<[size: float]>("size\n1,5", separator= ";")); % prints: [[size= 1.5]]

print.(read.("Parts\ncode,weight\nA1,2"));
% prints: 3502 net_weight: the column is missing from the header, which has "code", "weight" (line 2 of the CSV).
print.(read.('code,Net Weight\n"A\n1",2\n\nB2,heavy'));
% prints: 3502 "Net Weight" (net_weight): expected float, but found "heavy" (line 5 of the CSV).
print.(read.("code,net_weight\nA1,1,250").contains.("the row has 3 fields, but the header has 2")); % prints: true
print.(read.("Code,CODE,net_weight").contains.("the header is ambiguous")); % prints: true
print.(read.("code;net_weight\nA1;1,250").contains.('"1,250" is ambiguous')); % prints: true
print.(read.("code;net_weight\nA1;0,5\nB2;1.250").contains.('"1.250" is ambiguous')); % prints: true
print.(read.("code;net_weight\nA1;0,125\nB2;1234,567").contains.("0.125")); % prints: true
print.(read.('code,net_weight\n"A1,2\nB2,3')); % prints: 3502 a quote is opened and never closed (line 2 of the CSV).
print.(read.('code,net_weight\n"A1,2\n"B2",3').contains.("after its closing quote")); % prints: true

% Without a header, the type and the shape of the rows tell the separator.
print.(parse_csv.<str[]>('a;"b;c";\nd;e;f')); % prints: [["a", "b;c", ""], ["d", "e", "f"]]
print.(parse_csv.<[str, float]>("x;1,5\ny;2,5")); % prints: [["x", 1.5], ["y", 2.5]]
print.(parse_csv.<[int, str]>("1,a|b\n2,c|d")); % prints: [[1, "a|b"], [2, "c|d"]]
print.(parse_csv.<int[]>("1|2|3\n4")); % prints: [[1, 2, 3], [4]]
print.(attempt.(\() => parse_csv.<str[]>("a,b;c")));
% prints: [code= 3502, message= "the separator is ambiguous, as it could be ',' or ';'; pass `separator` (line 1 of the CSV).", ok= false]

% With no header and no row of two cells, separators alone are still a blank row, unless they fit as text.
print.(parse_csv.<(int?)[]>(";;\r\n")); % prints: []
print.(parse_csv.<(int?)[]>("1\n|\n2")); % prints: [[1], [2]]
print.(parse_csv.<str[]>("a\n;")); % prints: [["a"], [";"]]

parse_csv.<str[]>("a", separator= "::"); % error: 3303
