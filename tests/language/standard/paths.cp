from "std:path" import join, parent, name, extension, absolute;

print.([join.("a", "b"), join.("a/", "b"), join.("", "b"), join.("a", "/b")]); % prints: ["a/b", "a/b", "b", "/b"]
print.(["x/y/z", "x//y/", "x", "/x", "/", ""].map.(parent)); % prints: ["x/y", "x", ".", "/", "/", "."]
print.(["x/y.txt", "x/y/", "é", "/", "x/.."].map.(name)); % prints: ["y.txt", "y", "é", "", ".."]
print.(["a.b/c", "c.", ".rc", ".rc.bak", "..", "a.B/"].map.(extension)); % prints: ["", "", "", "bak", "", "B"]
print.([absolute.("/none/./a/../b"), absolute.("/..")]); % prints: ["/none/b", "/"]
print.(absolute.("none/../x") == join.(absolute.("."), "x")); % prints: true
