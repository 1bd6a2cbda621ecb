function g(v: [int | str]): int => if v is <[int]> then v.0 else 0; % error: 2303
