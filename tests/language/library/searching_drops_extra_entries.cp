% The item to look for is converted to the list's type, as the item to append is.
let points: mut [x: int][] = [];
let labelled = [x= 1, label= "a"];
points.append.(labelled);
print.([points.contains.(labelled), points.index_of.(labelled)]); % prints: [true, 0]
