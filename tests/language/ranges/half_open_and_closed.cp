function up(n: 2 .. 5): 2 | 3 | 4 => n;
function down(n: 5 .. 2): 3 ... 5 => n;
function nothing(n: 7 .. 7): never => n;
print.([up.(4), down.(5)]); % prints: [4, 5]
