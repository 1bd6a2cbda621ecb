for x of 5 do {};            % error: 2301
for x: str of [1] do {};     % error: 2303
while null do {};            % error: 2301
let n: int = if true then { 1 }; % error: 2303
