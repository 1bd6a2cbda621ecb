% Compiled code may jump through a table for any run of tests on a byte or an atom. Every value must still find its case.
function kind(byte: 0 ... 255): int {
	if byte == 32 || byte == 10 then {
		return 1;
	} else if byte >= 48 && byte <= 57 then {
		return 10;
	} else if byte >= 97 && byte <= 122 then {
		return 1000;
	} else if byte == 40 || byte == 41 || byte == 255 then {
		return 100_000;
	} else if bit_and.(byte, 127) == 0 then {
		return byte + 1_000_000;
	};
	return 0;
}

type Move = .UP | .DOWN | .LEFT | .RIGHT | .WAIT | .JUMP | .DUCK | .QUIT;

function cost(move: Move): int => switch move {
	case .UP -> 1
	case .DOWN -> 2
	case .LEFT, .RIGHT, .DUCK -> 3
	case .WAIT -> 4
	case .JUMP -> 5
	case .QUIT -> 6
};

let var total = 0;
for byte from 0 to 256 do {
	total += kind.(byte);
};
print.(total); % prints: 2326230
let moves: Move[] = [.QUIT, .DUCK, .JUMP, .WAIT, .RIGHT, .LEFT, .DOWN, .UP];
print.(moves.map.(cost)); % prints: [6, 3, 5, 4, 3, 3, 2, 1]
