print.("\d+"); % prints: d+ % warning: 1107
print.("\\d \"\s\u{41}\%"); % prints: \d " A%
