from "std:process" import run;

let log = run.(["git", "log", "--format=%an"]);
if log.status != 0 then {
	panic.(log.stderr.trim.());
};
let authors = log.stdout.lines.().group_by.(\(author) => author).entries.();
authors.sort_by_key.(\(entry) => entry.1.count, descending= true);
for (author, commits) of authors do {
	print.("""{{ to_str.(commits.count).pad_start.(5) }} {{ author }}""");
};
