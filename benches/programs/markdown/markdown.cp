% Writes documents in a Markdown-like notation, and renders each as HTML.

type Block = .NONE | .PARAGRAPH | .LIST | .TABLE | .CODE;

let WORDS: str[] = "the of and a runtime value list record takes gives each when x<y R&D program line error".split.(
	" ",
);

let var state = 1;
function random_below(limit: int): int {
	state = bit_and.(state * 1664525 + 1013904223, \xFFFFFFFF);
	return mod.(shr.(state, 8), limit);
}

function pick(choices: str[]): str => choices.[random_below.(choices.count)];

function write_phrase(length: int): str {
	let words: mut str[] = [];
	for _ from 0 to length do {
		let word = pick.(WORDS);
		words.append.(switch random_below.(24) {
			case 0 -> """*{{ word }}*"""
			case 1 -> """**{{ word }} {{ pick.(WORDS) }}**"""
			case 2 -> """`{{ word }}`"""
			case 3 -> """[{{ word }}](page{{ random_below.(100) }}.html)"""
		} default word);
	};
	return words.join.(" ");
}

function write_document(): str {
	let lines: mut str[] = [];
	for _ from 0 to 30 do {
		let choice = random_below.(8);
		let length = 1 + random_below.(4);
		if choice == 0 then {
			lines.append.("""{{ "#".repeat.(length) }} {{ write_phrase.(3) }}""");
		} else if choice == 1 then {
			lines.append.("```");
			for _ from 0 to length do {
				lines.append.(write_phrase.(5));
			};
			lines.append.("```");
		} else if choice == 2 then {
			for _ from 0 to length do {
				lines.append.("""| {{ write_phrase.(2) }} | {{ write_phrase.(4) }} |""");
			};
		} else if choice == 3 then {
			for _ from 0 to length do {
				lines.append.("""- {{ write_phrase.(6) }}""");
			};
		} else {
			for _ from 0 to length do {
				lines.append.(write_phrase.(12));
			};
		};
		lines.append.("");
	};
	return lines.join.("\n");
}

function escape(text: str): str => text.replace.("&", "&amp;").replace.("<", "&lt;");

function render_spans(text: str): str {
	let var html = "";
	let var plain = 0;
	let var at = 0;
	while at < text.count do {
		let byte = text.[at];
		if byte != 42 && byte != 96 && byte != 91 then {
			at += 1;
			continue;
		};
		let width = if byte == 42 && text?.[at + 1] == 42 then 2 else 1;
		let rest = text.slice.(at + width);
		let end = rest.find.(if byte == 91 then ")" else text.slice.(at, at + 1))
			|| {
				break;
			};
		let inner = rest.slice.(0, end);
		let span =
			if byte == 91 then render_link.(inner)
			else if byte == 96 then """<code>{{ escape.(inner) }}</code>"""
			else if width == 2 then """<strong>{{ render_spans.(inner) }}</strong>"""
			else """<em>{{ render_spans.(inner) }}</em>""";
		html = """{{ html }}{{ escape.(text.slice.(plain, at)) }}{{ span }}""";
		at += end + 2 * width;
		plain = at;
	};
	return """{{ html }}{{ escape.(text.slice.(plain)) }}""";
}

function render_link(link: str): str {
	let end = link.find.("]") || 0;
	return """<a href="{{ link.slice.(end + 2) }}">{{ escape.(link.slice.(0, end)) }}</a>""";
}

function render_heading(line: str): str {
	let level = line.find.(" ") || 1;
	return """<h{{ level }}>{{ render_spans.(line.slice.(level + 1)) }}</h{{ level }}>""";
}

function render_row(line: str): str {
	let cells = line
		.slice.(1, -1)
		.split.("|")
		.map.(\(cell) => """<td>{{ render_spans.(cell.trim.()) }}</td>""");
	return """<tr>{{ cells.join.("") }}</tr>""";
}

function tag_of(block: Block): str => switch block {
	case .NONE -> ""
	case .PARAGRAPH -> "p"
	case .LIST -> "ul"
	case .TABLE -> "table"
	case .CODE -> "pre"
};

function block_of(line: str, open: Block): Block {
	if line == "```" then {
		return if open == .CODE then .NONE else .CODE;
	};
	if open == .CODE then {
		return .CODE;
	};
	if line == "" || line.starts_with.("#") then {
		return .NONE;
	};
	if line.starts_with.("- ") then {
		return .LIST;
	};
	return if line.starts_with.("|") then .TABLE else .PARAGRAPH;
}

function render(document: str): str {
	let html: mut str[] = [];
	let var open: Block = .NONE;
	for line of document.split.("\n") do {
		let block = block_of.(line, open);
		if block != open then {
			if open != .NONE then {
				html.append.("""</{{ tag_of.(open) }}>""");
			};
			if block != .NONE then {
				html.append.("""<{{ tag_of.(block) }}>""");
			};
			open = block;
		};
		if line == "" || line == "```" then {
			continue;
		};
		html.append.(switch block {
			case .NONE -> render_heading.(line)
			case .PARAGRAPH -> render_spans.(line)
			case .LIST -> """<li>{{ render_spans.(line.slice.(2)) }}</li>"""
			case .TABLE -> render_row.(line)
			case .CODE -> escape.(line)
		});
	};
	html.append.("");
	return html.join.("\n");
}

function digest(text: str, var hash: int): int {
	for i from 0 to text.count do {
		hash = bit_and.(hash * 31 + text.[i], \xFFFFFF);
	};
	return hash;
}

let var bytes = 0;
let var hash = 0;
for _ from 0 to parse_int.(args.[0]) || 0 do {
	let html = render.(write_document.());
	bytes += html.count;
	hash = digest.(html, hash);
};
print.("""{{ bytes }} bytes, digest {{ hash }}""");
