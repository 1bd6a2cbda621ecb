% What each kind of cell decodes to. CSV stands for every source, since they share one decoder.
from "std:csv" import parse_csv;

function cell<T>(text: str): str {
	let read = attempt.(\() => parse_csv.<[int, T]>("""1,"{{ text }}",""", separator= ",").0.1);
	return if read.ok then to_json.(read.value) else read.message.replace.(" (line 1 of the CSV).", "");
}

print.(cell.<str>(" as it is ")); % prints: " as it is "
print.(["+7", "09", " 14.0\u{A0}", "-0", "2e3"].map.(cell.<int>)); % prints: ["7", "9", "14", "0", "2000"]
print.(cell.<int>("-9223372036854775808")); % prints: -9223372036854775808
print.(cell.<int>("9007199254740993.0")); % prints: 9007199254740993
print.(cell.<int>("1.5")); % prints: column 2: expected int, but found "1.5"
print.(cell.<int>(" ")); % prints: column 2: expected int, but the value is empty
print.(cell.<1 ... 12>("13")); % prints: column 2: 13 is not in 1 ... 12
print.(cell.<2 | 4 | 8>("3")); % prints: column 2: expected 2 | 4 | 8, but found "3"
print.(["3", ".5", "-1.25", "6.02E23", "0.30000000000000004"].map.(cell.<float>));
% prints: ["3.0", "0.5", "-1.25", "6.02e23", "0.30000000000000004"]
print.(cell.<float>("1e999")); % prints: column 2: expected float, but found "1e999"
print.(cell.<float>("NaN")); % prints: column 2: expected float, but found "NaN"
print.(cell.<float>("1,250.5"));
% prints: column 2: expected float, but found "1,250.5", which has a thousands separator; remove that, or read it as `str`
print.(cell.<float>("$3").contains.("a currency sign")); % prints: true
print.(["TRUE", "Yes", " 1", "false", "nO", "0"].map.(cell.<bool>).join.(" ")); % prints: true true true false false false
print.(cell.<bool>("y")); % prints: column 2: expected bool, but found "y"

print.(["red", " Green "].map.(cell.<.RED | .GREEN>).join.(" ")); % prints: "RED" "GREEN"
print.(["Mb", "MB"].map.(cell.<.Mb | .MB>).join.(" ")); % prints: "Mb" "MB"
print.(cell.<.Mb | .MB>("mb").contains.("ambiguous")); % prints: true
print.(cell.<sym>(" anything ")); % prints: "anything"
print.(cell.<"kg" | "lb">(" kg")); % prints: "kg"
print.(cell.<"kg" | "lb">("KG")); % prints: column 2: expected "kg" | "lb", but found "KG"

% In a union, the more particular member comes first.
print.(["7", "7.0", "seven", ""].map.(cell.<int | float | str>).join.(" ")); % prints: 7 7.0 "seven" ""
print.(["4", "n/a", ""].map.(cell.<int | "n/a" | null>).join.(" ")); % prints: 4 "n/a" null

type Gaps = [id: int, absent?: str, both?: int?, nullable: str?, text: str];
print.(parse_csv.<Gaps>("id,absent,both,nullable,text\n1,,,,\n2"));
% prints: [[id= 1, nullable= null, text= ""], [id= 2, nullable= null, text= ""]]

% An item of a tuple is absent only if all after it are.
print.(parse_csv.<[int, ?: str, ?: int]>("1,,\n2,,5\n3,x")); % prints: [[1], [2, "", 5], [3, "x"]]

% A row too wide to be flat.
print.(parse_csv.<str[14]>("aa,bb,cc,dd,ee,ff,gg,hh,ii,jj,kk,ll,mm,nn").0.13); % prints: nn

print.(cell.<int[]>("1")); % prints: `[int, int[]]` cannot be read from a row of CSV.
