function f(r: [data: Object]): anything => if r.data is <[int]> then [r.data, r] else null;
print.(f.([data= [1, 2]])); % prints: [[1], [data= [1, 2]]]
