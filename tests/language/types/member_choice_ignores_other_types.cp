% Two members suit the list equally, and the one that is mentioned first here must not win for that reason.
let earlier: (int | str)[] = ["a"];
let ints: mut int[] = [1];
let either: (int | str)[] | (int | null)[] = ints;
print.(either is <(int | null)[]>); % prints: true
