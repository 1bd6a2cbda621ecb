% The natives find spans; the strings and lists of a match are made here, where that is compiled.

%%% One match. `start` and `end` are offsets in bytes. Group 0 is all of it, and a group that took no part is `null`. %%%
public type Match = [text: str, start: int, end: int, groups: (str?)[]];

%%% The match whose groups have their starts and ends in `spans`, from `first` on. %%%
function match_at(text: str, spans: int[], first: int, group_count: int): Match {
	let groups = List.filled.<str?>(group_count, null);
	for group from 0 to group_count do {
		let start = spans.[first + 2 * group];
		if start >= 0 then {
			groups.[group] = text.slice.(start, spans.[first + 2 * group + 1]);
		};
	};
	return [text= groups.0 || "", start= spans.[first], end= spans.[first + 1], $groups];
}

%%% A pattern in the syntax of Rust's `regex` crate. An invalid one is error 2303 if it is a literal, and otherwise 3303. %%%
public class Regex {
	%%% Compiles a pattern. %%%
	new (private readonly pattern: str) {}
	private readonly group_count: int = regex_group_count.(pattern);

	%%% Whether it matches anywhere in the text. %%%
	test(text: str): bool => regex_test.(this.pattern, text);

	%%% The first match, or `null`. %%%
	find(text: str): Match? {
		let spans = regex_spans.(this.pattern, text, false);
		return if spans.count == 0 then null else match_at.(text, spans, 0, this.group_count);
	}

	%%% All the matches, in order. They do not overlap. %%%
	find_all(text: str): mut Match[] {
		let spans = regex_spans.(this.pattern, text, true);
		let matches: mut Match[] = [];
		for first from 0 to spans.count by 2 * this.group_count do {
			matches.append.(match_at.(text, spans, first, this.group_count));
		};
		return matches;
	}

	%%% The text with every match replaced. In `with`, `$1`, `$name` and `${name}` stand for a group, and `$$` for `$`. %%%
	replace(text: str, with: str): str => regex_replace.(this.pattern, text, with);

	%%% The pieces of the text between the matches. %%%
	split(text: str): mut str[] => regex_split.(this.pattern, text);

	%%% The named groups of the first match, read as cells into a record, or `null` if nothing matches. Error 3502 if one
	does not fit. %%%
	parse<T narrows Groups>(text: str): T? => regex_parse.<T>(this.pattern, text);
}
