type A = int[] & str[];                       % error: 2308
type B = (\(int) => int) & (\(str) => str);   % error: 2308
