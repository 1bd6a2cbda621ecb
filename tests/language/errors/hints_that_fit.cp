function first(cells: int?[]): int => if cells.0 != null then cells.0 + 1 else 0; % error: 2301
% says: are not narrowed
% says: `let value = cells.0;`
function name(users: [boss: [name: str]?][]): str => if users.0.boss != null then users.0.boss.name else ""; % error: 2304
% says: `let value = users.0.boss;`
function item(value: anything): anything => value.[0]; % error: 2301
% says: a value of type `anything` may have no entries
