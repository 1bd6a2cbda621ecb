let ages = {"Ada" -> 36};
print.(ages.["Bo"]); % error: 3100
% says: There is no key "Bo"
