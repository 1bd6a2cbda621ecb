function a(n: int): int { if n > 0 then { return 1; } else { print.(n); }; } % error: 2307
function b(): int { return; }                     % error: 2307
function c(): int { while false do {}; }          % error: 2307
function d(): int { while true do { break; }; }   % error: 2307
function e(): void { return 1; }                  % error: 2303
function f(): never {}                            % error: 2307
let g = \(n) => n;                                % error: 2307
