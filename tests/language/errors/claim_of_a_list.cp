let data: anything = ["a"];
print.(data as <str[]>); % error: 3301
% says: is a tuple or a record
% says: `let items: str[] = […];`
