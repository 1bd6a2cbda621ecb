% Every form of import reaches the same functions and classes.
from "std:path" import join, join as glue, script, name;
from "std:path" import all as path;
from "std:fs" import all as fs;
from "std:fs" import Lines;

print.([glue === join, path.join === join]); % prints: [true, true]
print.(["a/b.c", "d"].map.(path.extension)); % prints: ["c", ""]
print.(name.(script)); % prints: imports.cp

let reader: fs.Lines = fs.lines.(script);
print.(reader is <Lines>); % prints: true

% As a value, a function of a module keeps its labels and defaults.
let (folder, erase) = (fs.temp_folder.(), fs.remove);
fs.make_folder.(join.(folder, "inner"));
print.(attempt.(\() => erase.(folder)).ok); % prints: false
erase.(folder, recursive= true);
print.(fs.exists.(folder)); % prints: false
