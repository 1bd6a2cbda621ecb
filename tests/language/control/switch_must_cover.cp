function f(s: .A | .B | null): int => switch s { case .A -> 1 case null -> 0 }; % error: 2307
function g(s: str): int => switch s { case "a" -> 1 };                          % error: 2307
