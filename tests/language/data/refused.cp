% What the checker can tell will never be read.
from "std:csv" import parse_csv, read_csv;
from "std:json" import from_json;
from "std:process" import parse_args;
from "std:regex" import Regex;

parse_csv.<int>(""); % error: 2302
parse_csv.<[name: str, tags: str[]]>(""); % error: 2302
% says: `str[]` is not a cell
read_csv.<[a: int] | [b: int]>("rows.csv"); % error: 2302
parse_args.<[size: [int, int]]>(); % error: 2302
Regex.("a").parse.<[str]>("a"); % error: 2302
from_json.<\() => int>(1); % error: 2302

Regex.("a{2,1}"); % error: 2303
Regex.("""(\w)\1"""); % error: 2303
% says: backreferences are not supported, at character 5
Regex.(pattern= """\p{Nope}"""); % error: 2303
Regex.("(a{1000}){1000}"); % error: 2303
% says: larger than the limit
