from "std:json" import Json, from_json;

let manifest = """{
  "version": "1.0.0",
  "author": "Zoë \"Z\" <z@example.org>",
  "private": true,
  "files": [],
  "config": {
    "port": 8080,
    "ratio": 0.75,
    "proxy": null,
    "hooks": {}
  }
}""";
let package = parse_json.<mut {str -> Json}>(manifest);
package.["version"] = "1.1.0";
print.(to_json.(package, indent= 2) == manifest.replace.("1.0.0", "1.1.0")); % prints: true

print.(from_json.<[port: 1 ... 65535, ratio: float, host?: str]>(package.["config"])); % prints: [port= 8080, ratio= 0.75]
print.([from_json.<int>(14.0), from_json.<.ON | .OFF>("ON")]); % prints: [14, .ON]
print.(attempt.(\() => from_json.<[config: [port: 0 ... 1023]]>(package)));
% prints: [code= 3502, message= "config.port: 8080 is not in 0 ... 1023.", ok= false]

let files = package.["files"];
if files is <mut Json[]> then {
	files.append.("dist");
};
print.(to_json.(package.["files"])); % prints: ["dist"]
