from "std:csv" import parse_csv, to_csv;

type Entry = [who: str, amount: float, kind: .IN | .OUT, paid?: bool];
let entries: Entry[] = [
	[who= 'Ng, "Al"', amount= -2.5, kind= .OUT, paid= true],
	[who= "two\r\nlines", amount= 3, kind= .IN],
];
print.(to_json.(to_csv.(entries)));
% prints: "amount,kind,paid,who\n-2.5,OUT,true,\"Ng, \"\"Al\"\"\"\n3.0,IN,,\"two\r\nlines\"\n"
print.(parse_csv.<Entry>(to_csv.(entries)) == entries); % prints: true
print.(to_json.(to_csv.(entries, columns= ["paid", "kind"]))); % prints: "paid,kind\ntrue,OUT\n,IN\n"
print.(to_json.(to_csv.(entries.slice.(0, 0)))); % prints: "amount,kind,paid,who\n"

let formulas: str[][] = [["=A1", "+1", "-1", "@x", "\tx", "\rx", "a=b"]];
print.(to_json.(to_csv.(formulas))); % prints: "'=A1,'+1,'-1,'@x,'\tx,\"'\rx\",a=b\n"
print.(parse_csv.<str[]>(to_csv.(formulas, raw= true)) == formulas); % prints: true

let pairs: [int, str?][] = [[1, "a"], [2, null]];
print.(to_json.(to_csv.(pairs, columns= ["n", "=s"]))); % prints: "n,'=s\n1,a\n2,\n"
let maps: {str -> int}[] = [{"b" -> 1}, {"a" -> 2, "b" -> 3}];
print.(to_json.(to_csv.(maps))); % prints: "a,b\n,1\n2,3\n"
let lone: [name: str][] = [[name= ""], [name= "x"]];
print.(parse_csv.<[name: str]>(to_csv.(lone)) == lone); % prints: true

let nested: [id: int, tags: str[]][] = [[id= 1, tags= ["a"]]];
print.(to_json.(to_csv.(nested, columns= ["id"]))); % prints: "id\n1\n"
print.(attempt.(\() => to_csv.(nested)));
% prints: [code= 3502, message= "[0].tags: a cell of CSV holds only a string, number, bool, atom or `null`.", ok= false]
to_csv.(entries, columns= ["whom"]); % error: 3303
% says: their keys are amount, kind, paid, who
