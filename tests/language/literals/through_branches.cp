function make(n: int): mut float[] => if n == 0 then [] else if n == 1 then { [n] } else switch n { case 2 -> [1, 2] } default [0.5];
print.([make.(0), make.(1), make.(2), make.(3)]); % prints: [[], [1.0], [1.0, 2.0], [0.5]]
