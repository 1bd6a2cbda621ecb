let ($_: str, $width) = (_= "dropped", width= 3);
function label($_: int): str => "labelled";
print.([width, label.(_= 1)]); % prints: [3, "labelled"]

function fail(): nothing => panic.("no");
let top: unknown = width;
print.(if top is <int> then top else fail.()); % prints: 3
{
	type nothing = int;
	let unknown: nothing = 1;
	print.(unknown); % prints: 1
};

let next: mut Map.<int> = Map.<int>([[1, 2]]);
let same: mut {int -> int} = next;
print.(same); % prints: {1 -> 2}

print.(["\u{1_f6_00}" == "\u{1f600}", "\u{}".0]); % prints: [true, 0]
