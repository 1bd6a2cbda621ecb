% stdin: né
% stdin: né
% stdin: né
print.(read_line.(encoding= "latin1")); % prints: nÃ©
print.(attempt.(\() => read_line.(encoding= "iso-2022-jp")).ok); % prints: false
print.([read_stdin.(lossy= true, keep_line_ends= true), read_line.()]); % prints: ["né\n", null]
read_file.("nowhere.txt", encoding= "klingon"); % error: 3303
% says: "klingon" is not the name of an encoding
