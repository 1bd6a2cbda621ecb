let pair: [int, str] = [1, "a"];
let point: [x: int] = [x= 1];
pair.2; % error: 2304 % says: Index `2` does not exist on type `[int, str]`.
pair?.[-3]; % error: 2304 % says: Index `-3` does not exist on type `[int, str]`.
point.y; % error: 2304 % says: Property `y` does not exist on type `[x: int]`.
point.[.z]; % warning: 2304 % says: Property `z` does not exist on type `[x: int]`.
type Third = [bool].2; % error: 2304 % says: Index `2` does not exist on type `[bool]`.
