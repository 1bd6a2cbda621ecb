let user = [name= "Io"];
print.("to {{user.name}}"); % prints: to {{user.name}} % warning: 2504
print.("""{{ user.name }}\t1"""); % prints: Io\t1 % warning: 2504
print.('''one\ntwo'''); % prints: one\ntwo % warning: 2504

print.(["{{ other }}", "{\{ user }}"]); % prints: ["{{ other }}", "{{ user }}"]
print.("""{{ "\\" }}n C:\temp\new"""); % prints: \n C:\temp\new
let pattern = """\n""";
print.(pattern.count); % prints: 2
