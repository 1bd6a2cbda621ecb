type Job = [kind: .NUMBER, run: \(int) => int] | [kind: .TEXT, run: \(str) => int];
let number: Job = [kind= .NUMBER, run= \(n) => n + 1];
let text: Job = [run= \(s) => s.count, kind= .TEXT];
for job of [number, text] do {
	print.(if job.kind == .TEXT then job.run.("abc") else job.run.(1));
};
% prints: 2
% prints: 3

let pair: [0, \(int) => int] | [1, \(str) => str] = [1, \(s) => s.upper.()];
let single: [\(int) => int] = (\(a) => a * 2);
function only<T>(t: [T]): T => t.0;
print.([pair.0, single.0.(2), only.((3)), only.(([4]))]); % prints: [1, 4, 3, 4]

let greeting = \() => "a";
let var word = greeting.();
word = "b";
print.(word); % prints: b
