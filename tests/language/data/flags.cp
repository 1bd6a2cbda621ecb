% args: in.txt --max-depth 3 --tag a --offset -4 --mode=Fast --dry-run --tag=b=c - -- --help -x
from "std:process" import parse_args;

type Options = [
	max_depth: 1 ... 9,
	offset: float,
	mode: .FAST | .EXACT,
	dry_run: bool,
	quiet: bool,
	colour?: bool,
	output?: str,
	limit: int?,
	tag: str[],
	port: int[],
	rest: str[],
];
let options = parse_args.<Options>();
print.([options.max_depth, options.offset, options.mode, options.dry_run, options.quiet]); % prints: [3, -4.0, .FAST, true, false]
print.([options?.colour, options?.output, options.limit]); % prints: [null, null, null]
print.([options.tag, options.port, options.rest]); % prints: [["a", "b=c"], [], ["in.txt", "-", "--help", "-x"]]
