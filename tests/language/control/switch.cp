type Suit = .CLUB | .HEART | .SPADE;
function colour(s: Suit?): str => switch s { case .HEART -> "red" case .CLUB, .SPADE -> "black" case null -> "none" };
function rest(n: 0 ... 3): 2 | 3 => switch n { case 0, 1 -> 2 } default n;
function flag(b: bool): int => switch b { case true -> 1 case false -> 0 };
function loose(x: float): str => switch x { case 1 -> "one" } default "other";
print.([colour.(.SPADE), colour.(null), rest.(3), flag.(true), loose.(1.0)]); % prints: ["black", "none", 3, 1, "one"]
