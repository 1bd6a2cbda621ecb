function f(r: [n?: int?]): null => if r?.n == null then r.n else null; % error: 2303
