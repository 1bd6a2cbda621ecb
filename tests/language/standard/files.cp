from "std:fs" import all as fs;
from "std:path" import join;

let root = fs.temp_folder.();
function at(path: str): str => join.(root, path);
function fault(work: \() => anything): str {
	let outcome = attempt.(work);
	return if outcome.ok then "none" else """{{ outcome.code }} {{ outcome.message.replace.(root, "") }}""";
}

fs.make_folder.(at.("a/deep"));
fs.make_folder.(at.("a/deep"));
fs.write_bytes.(at.("a/deep/bytes"), [0, 255, 13]);
fs.append_file.(at.("a.txt"), "x");
fs.append_file.(at.("a.txt"), "é");
fs.copy.(at.("a.txt"), at.("B"));
fs.rename.(at.("B"), at.("Z"));
print.(fs.list.(root)); % prints: ["Z", "a", "a.txt"]
print.(fs.walk.(root).map.(\(path) => path.slice.(root.count))); % prints: ["/Z", "/a.txt", "/a/deep/bytes"]
print.([fs.read_bytes.(at.("a/deep/bytes")), fs.read_bytes.(at.("Z"))]); % prints: [[0, 255, 13], [120, 195, 169]]
print.([fs.stat.(at.("Z"))?.kind, fs.stat.(root)?.kind, fs.stat.("/dev/null")?.kind]); % prints: [.FILE, .FOLDER, .OTHER]
print.([fs.stat.(at.("Z"))?.size, fs.stat.(at.("Z/below")), fs.exists.("")]); % prints: [3, null, false]

% A narrower list is seen through a view.
let digits: mut (0 ... 9)[] = [4, 2];
fs.write_bytes.(at.("Z"), digits);
print.(fault.(\() => fs.copy.(at.("Z"), at.("a/../Z")))); % prints: 3501 Cannot copy "/Z" to "/a/../Z": they are the same file.
print.(fs.read_bytes.(at.("Z"))); % prints: [4, 2]

print.(fault.(\() => fs.walk.(at.("Z")))); % prints: 3501 Cannot list "/Z": not a directory.
print.(fault.(\() => fs.lines.(at.("a")))); % prints: 3501 Cannot read "/a": is a directory.
print.(fault.(\() => fs.remove.(at.("gone")))); % prints: 3501 Cannot remove "/gone": no such file or directory.
print.(fault.(\() => fs.remove.(at.("a/."), recursive= true))); % prints: 3303 `remove` needs a path that ends in a name, not "/a/.".
fs.remove.(root, recursive= true);
