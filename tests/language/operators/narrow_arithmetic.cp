% Masking to 32 bits lets compiled code work in 32 bits, but high bits that are shifted down must still arrive.
type Word = 0 ... \xffff_ffff;

function word(n: int): Word => bit_and.(n, \xffff_ffff);
function rotate(x: Word, by: int): Word => word.(bit_or.(shr.(x, by), shl.(x, 32 - by)));

function mixed(x: Word, wide: int): int[] => [
	rotate.(x, 8),
	word.(x * x + wide),
	word.(shr.(wide, 8)),
	word.(ushr.(wide, 40) + shl.(wide, 33)),
	word.(x - 1 - shl.(x, 31)),
];

let var last: int[] = [];
for _ from 0 to 8 do {
	last = mixed.(word.(\x8000_0003 + args.count), -\x1_0000_0100 + args.count);
};
print.(last); % prints: [58720256, 4294967049, 4278190079, 16777215, 2]
