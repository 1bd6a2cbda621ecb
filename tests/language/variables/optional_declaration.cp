let var name?: str;
print.(name); % prints: null
name = "Io";
print.(name.count); % prints: 2
