from "std:fs" import list;

function look(): int => list.("/no/such/folder").count; % error: 3501
% says: Cannot list "/no/such/folder": no such file or directory.

print.(look.());
% trace: look, <top level>
