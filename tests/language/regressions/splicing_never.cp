% `never` fits everywhere, so it can be spliced; the parts before it run.
function said(n: int): int { print.(n); return n; }
function record(): [a: int] => [b= said.(1), ##panic.("no"), a= said.(2)];
function tuple(): [int, int] => [said.(3), #panic.("no")];
print.([attempt.(record).ok, attempt.(tuple).ok]);
% prints: 1
% prints: 3
% prints: [false, false]
