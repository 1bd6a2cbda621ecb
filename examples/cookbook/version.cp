from "std:json" import Json;

let package = parse_json.<mut {str -> Json}>(read_file.("package.json"));
package.["version"] = args.0;
write_file.("package.json", """{{ to_json.(package, indent= 2) }}{{ "\n" }}""");
