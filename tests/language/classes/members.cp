% Fields, methods, and the order in which an object is made.
function note(text: str, value: int): int {
	print.(text);
	return value;
}

class Kettle {
	litres: int = note.("first", size * 2);
	new (public readonly brand: str, size: int ?= note.("default", 1), private watts: 0 ... 3000 ?= 2000, public lid?: str) {
		print.(this);
		if size > 5 then { return; };
		this.litres += 1;
	}
	private heat: float = float note.("second", watts);
	fault?: int;
	mut boil(seconds: int ?= this.litres): float {
		this.heat += seconds;
		return this.heat;
	}
	hotter_than(other: Kettle): bool => this.heat > other.heat;
}

let kettle = Kettle.("Tor");
% prints: default
% prints: first
% prints: second
% prints: Kettle.(litres= 2, brand= "Tor", lid= null)
let large = Kettle.(watts= 10, size= 6, brand= "Urn", lid= "tin");
% prints: first
% prints: second
% prints: Kettle.(litres= 12, brand= "Urn", lid= "tin")
print.([kettle.boil.(), kettle.boil.(7), large.litres, kettle.hotter_than.(large)]); % prints: [2003.0, 2010.0, 12, true]

kettle.fault = 4;
kettle.fault += 1;
print.(to_json.([kettle])); % prints: [{"litres":3,"brand":"Tor","lid":null,"fault":5}]
delete kettle.fault;
print.([kettle?.fault, large?.fault, ?kettle]); % prints: [null, null, false]

% A constructor is a function, and a method that is not called is a new one.
class Tag { new (public text: str) {} shout($end: str ?= "!"): str => """{{ this.text }}{{ end }}"""; }
let tags = List.(["a", "b"]).map.(Tag);
let shout = tags.0.shout;
tags.0.text = "c";
print.([shout.(), shout.(end= "?"), shout === shout, tags.0.shout === tags.0.shout, Tag === Tag]);
% prints: ["c!", "c?", true, false, true]
for tag: Tag? of [tags.1, null] do {
	let method = tag?.shout;
	print.(if method == null then "none" else method.());
};
% prints: b!
% prints: none

% The words that are special in a class can name its members.
class Words {
	new: int = 1;
	private: int = 2;
	readonly readonly: int = 3;
	count: int = 4;
	type?: str;
	mut(): int => 5;
	public public<T>(value: T): T => value;
}
class Empty {}
let words = Words.();
print.([words, words.mut.(), words.public.(6), words.count]);
% prints: [Words.(new= 1, private= 2, readonly= 3, count= 4), 5, 6, 4]
print.([Empty.(), to_json.(Empty.()), Empty.() == Empty.(), Empty.() === Empty.()]); % prints: [Empty.(), "{}", true, false]

% A pattern reads the fields before it writes any.
class Pair { new (public left: int, public right: int) {} }
let pair = Pair.(1, 2);
set (left= pair.right, right= pair.left) = pair;
let row: mut int[] = [1, 2];
set (row.[1], row.[0]) = row;
print.([pair, row]); % prints: [Pair.(left= 2, right= 1), [2, 1]]

type Litres = Kettle.litres;
let amount: Litres = 3;
print.(kettle!.fault + amount); % error: 3100
