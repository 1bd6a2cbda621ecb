let path = "é/src/main.rs/";
print.([path.find.("/", from= 3), path.find.("/", -1), path.find.("é", from= 1), path.find.("", from= 99)]); % prints: [6, 14, null, null]
print.([path.find_last.("/"), path.find_last.("s/"), path.find_last.("?"), path.find_last.("")]); % prints: [14, 13, null, 15]
print.([path.split_once.("/s"), "=".split_once.("="), "ab".split_once.(""), "".split_once.("=")]); % prints: [["é", "rc/main.rs/"], ["", ""], ["", "ab"], null]
