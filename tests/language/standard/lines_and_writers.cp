% stdin: first
% stdin: second
% stdin: third
from "std:fs" import create, lines, read_bytes, remove, temp_folder, write_bytes;
from "std:path" import join;

let folder = temp_folder.();
let path = join.(folder, "text");
let out = create.(path);
out.write.([1, "a"]);
out.print.(2.0);
for i from 0 to 3 do { out.print.("z".repeat.(30_000 * i)); };
out.close.();
out.close.();
let late = attempt.(\() => out.print.("late"));
print.(!late.ok && late.message.ends_with.("it has been closed.")); % prints: true
for line of lines.(path) do { write.("""{{ line.count }},"""); };
print.(""); % prints: 11,0,30000,60000,

% After a line that cannot be decoded comes the next.
write_bytes.(path, [97, 13, 10, 233, 10, 98]);
let strict = lines.(path);
print.([strict.next.(), attempt.(strict.next).ok, strict.next.(), strict.next.(), strict.next.()]); % prints: ["a", false, "b", null, null]
let western = lines.(path, encoding= "windows-1252");
print.([western.next.(), western.next.()]); % prints: ["a", "é"]
western.close.();
print.(western.next.()); % prints: null

% Collecting the files that are abandoned leaves the one in use open.
let kept = lines.(path, lossy= true);
for _ from 0 to 100 do { lines.(path).next.(); };
print.([kept.next.(), kept.next.() == "\u{FFFD}"]); % prints: ["a", true]
remove.(folder, recursive= true);

% All the ways of reading standard input share their place in it.
print.([lines.("-").next.(), read_line.(), read_bytes.("-").count]); % prints: ["first", "second", 6]
write.("o");
write_bytes.("-", [107, 10]); % prints: ok
