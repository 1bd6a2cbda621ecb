type Unit = [name: str, health: int];
function hurt(unit: Unit): Unit => [##unit, helth= 0]; % warning: 2506 % says: did you mean `health`?
function tag(unit: Unit): Unit? => [team= 1, ##unit]; % warning: 2506

let wide = [name= "Io", health= 9, team= 2];
let narrowed: Unit = [##wide, health= 1];
let ($name) = [##wide, speed= 3];
print.([hurt.(narrowed), name]); % prints: [[health= 1, name= "Io"], "Io"]
