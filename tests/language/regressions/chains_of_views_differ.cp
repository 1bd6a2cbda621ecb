% Two chains of views of one list, which drop different entries on the way to the same type.
let base: [int, str][] = [[1, "x"]];
let dropped: [int][] = base;
let widened: [int, ?: str][] = dropped;
let whole: [int, ?: str][] = base;
type Seen = [float | int, ?: str][];
let (short, long): [Seen, Seen] = [widened, whole];
let (left, right) = (List.filled.<Seen>(101, short), List.filled.<Seen>(100, short));
right.append.(long);
print.([short == long, left == right]); % prints: [false, false]
