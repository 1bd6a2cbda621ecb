let r = [x= 1, y= 2.5, name= "p"];
function coordinate(k: .x | .y): int | float => r.[k];
function any(k: sym): int | float | str | null => r?.[k];
print.([coordinate.(.y), any.(.name), any.(.other)]); % prints: [2.5, "p", null]
