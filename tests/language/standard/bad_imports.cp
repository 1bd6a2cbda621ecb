from "std:files" import walk; % error: 2104
% says: the standard modules are `std:collections`
from "std:fs" import exist; % error: 2104
% says: `exists`
from "std:fs" import sleep; % error: 2104
% says: it is in `std:time`
from "std:fs" import next_line; % error: 2104
from "fs" import stat; % error: 2104
% says: write `from "std:fs"`
from "std:collections" import Heap;

now.(); % error: 2101
% says: from "std:time" import now;
exec.("ls"); % error: 2101
% says: from "std:process" import run;
open.("notes.txt"); % error: 2101
% says: from "std:fs" import lines, create;
let out: Writer? = null; % error: 2101
% says: from "std:fs" import Writer;
close_resource.(1); % error: 2101
let size: Count = 1; % error: 2101
Heap.<int>(compare).count = 3; % error: 2401
