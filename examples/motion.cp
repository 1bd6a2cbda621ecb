% Finds the busiest moment of a made-up video; an argument says how many frames to watch.
% It is slow on purpose: docs/profiling.md makes it fast.
%
%     counterpoint profile examples/motion.cp

type Frame = int[];
let WIDTH = 640;
let HEIGHT = 480;

function film(moment: int): Frame {
	let frame: mut Frame = [];
	for at from 0 to WIDTH * HEIGHT do {
		frame.append.(mod.(at * moment * moment / WIDTH, 256));
	};
	return frame;
}

function differences(before: Frame, after: Frame): int[] {
	let result: mut int[] = [];
	for at from 0 to before.count do {
		result.append.(abs.(after.[at] - before.[at]));
	};
	return result;
}

function count_where(items: anything[], test: \(anything) => bool): int =>
	items.filter.(test).count;

function moved(before: Frame, after: Frame): int {
	return count_where.(differences.(before, after), \(change) => change is <int> && change > 40);
}

let length = parse_int.(args?.[0] || "60") || panic.("the argument is how many frames to watch");
let clip = [film.(1), film.(2), film.(3), film.(4)];
let var most = 0;
for frame from 0 to length do {
	most = max.(most, moved.(clip.[mod.(frame, 4)], clip.[mod.(frame + 1, 4)]));
};
print.("""at most {{ most }} of {{ WIDTH * HEIGHT }} pixels moved""");
