% A row of empty quoted fields is blank under any separator, even where no other row shows which one it is.
from "std:csv" import parse_csv;

print.(parse_csv.<[str]>('"";""\n')); % prints: []
print.(parse_csv.<[int]>('1\n""\t""\n2\n')); % prints: [[1], [2]]
print.(parse_csv.<[str]>('a\n|\n')); % prints: [["a"], ["|"]]
