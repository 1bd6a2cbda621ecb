% args: one two
% stdin: first
% stdin: second
% stdin: third
print.(args); % prints: ["one", "two"]
print.(env.("COUNTERPOINT_TEST_UNSET")); % prints: null
print.([env.(""), env.("a=b"), env.("\u{0}")]); % prints: [null, null, null]
print.(read_line.()); % prints: first
print.([read_stdin.(), read_line.(), read_stdin.()]); % prints: ["second\nthird\n", null, ""]
let before = clock.();
print.(clock.() >= before); % prints: true
write.("no ");
write_file.("/dev/stdout", "new");
print.("line"); % prints: no newline
exit.(3); % exits: 3
