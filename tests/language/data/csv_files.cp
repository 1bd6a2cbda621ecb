% `read_csv` decodes files, and goes on after a bad row.
% stdin: n;name
% stdin: 7;piped
from "std:csv" import read_csv, Rows;
from "std:fs" import remove, temp_folder, write_bytes;

type Row = [n: 0 ... 9, name: str];
let folder = temp_folder.();
let path = """{{ folder }}/rows.csv""";

function outcomes(rows: mut Rows.<Row>): str[] {
	let found: mut str[] = [];
	while true do {
		let next = attempt.(\() => rows.next.());
		if !next.ok then {
			found.append.("""{{ next.code }} line {{ next.message.split.("line ").1.slice.(0, 1) }}""");
		} else if next.value == null then {
			return found;
		} else {
			found.append.(next.value.name);
		};
	};
}

let bytes = 'n,name\r\n1,"a\r\nb"\r\n10,big\r\n2,x,y\r\n3,"open\r\n4,"d"\r\n5,caf'.bytes.();
bytes.append.(233);
bytes.extend.('\r\n6,"never\r\n7,last'.bytes.());
write_bytes.(path, bytes);
print.(outcomes.(read_csv.<Row>(path)));
% prints: ["a\nb", "3502 line 4", "3502 line 5", "3502 line 6", "d", "3501 line 8", "3502 line 9", "last"]
print.(outcomes.(read_csv.<Row>(path, encoding= "windows-1252")).5); % prints: café

let wide: mut (0 ... 255)[] = [255, 254];
for point of "n\tname\r\n1\tŽofie\r\n".code_points.() do {
	wide.extend.([mod.(point, 256), mod.(point / 256, 256)]);
};
write_bytes.(path, wide);
print.(outcomes.(read_csv.<Row>(path))); % prints: ["Žofie"]

let closed = read_csv.<Row>(path);
closed.close.();
print.(closed.next.()); % prints: null

for row of read_csv.<Row>("-") do {
	print.(row); % prints: [n= 7, name= "piped"]
};

remove.(folder, recursive= true);
read_csv.<Row>("no such file.csv"); % error: 3501
