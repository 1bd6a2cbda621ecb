function small(n: 0 ... 9): int => n;
function named(n: int, suffix: str ?= "!"): str => """{{ n }}{{ suffix }}""";
for flag of [true, false] do { print.((if flag then small else named).(3)); };
% prints: 3
% prints: 3!
