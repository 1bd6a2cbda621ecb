let text = "abc";
text.[0] == "a"; % warning: 2310
% says: an index into a string gives a byte
switch text.[0] { case "a" -> 1 } default 2; % warning: 2310
let colour: .RED | .GREEN = .RED;
colour != .REDD; % warning: 2310
% says: did you mean `.RED`?

let either: int | str = 1;
either is <int> && either == "a";
text == null;
text.count == 3.0;
1 == "1";
List.([1]) == [1];
