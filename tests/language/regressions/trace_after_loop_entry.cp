% A loop that was entered midway is one frame of the trace, not two.
let xs = List.filled.<int>(9, 1);
for i from 0 to 10 do {
	xs.pop.(); % error: 3100
};
% trace: <top level>
