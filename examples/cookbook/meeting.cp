from "std:time" import format_time, parse_time;

let time = parse_time.(args.0, zone= args.1) || panic.("Give a time such as 2025-03-14 15:00.");
for zone of args.slice.(2) do {
	print.("""{{ zone.pad_end.(20) }} {{ format_time.(time, "%a %H:%M", $zone) }}""");
};
