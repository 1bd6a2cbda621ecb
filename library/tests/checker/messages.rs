//! Each kind of message as a user sees it.

use super::Session;
use counterpoint_frontend::check::Options;

macro_rules! snapshots {
    ($($name:ident: $source:literal)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(Session::new(Options::default()).rendered($source.trim_start()));
        }
    )*};
}

snapshots! {
    adding_strings: r#"
let name = "Ada";
print.("Hello, " + name);
print.("-" * 20);"#

    foreign_entries: r#"
let xs: mut int[] = [1];
xs.length;
xs.push.(2);
xs.count.();
let seen = {1};
seen.add.(2);"#

    foreign_names: r#"
let text: string = None;
console.log.(len.(text));"#

    misspellings: r#"
type Point = [width: int, height: int];
let origin: Point = [width= 0, heigth= 0];
print.(orign.width + origin.widht);
function scale($factor: int): Pont => prnt.(factor);
scale.(factro= 2);"#

    absent_entries: r#"
function f(t: [int, ?: int], r: [size?: [w: int]]): int {
	let second: int = t.1;
	return r.size.w;
}"#

    nulls: r#"
let var best: int? = null;
function reset(): void { best = null; }
if best != null then { print.(best + 1); };
let line = read_line.();
line.trim.();
if line then {};"#

    deep_mismatch: r#"
type User = [name: str, address: [city: str, zip: 0 ... 99999]];
let users: User[] = [
	[name= "a", address= [city= "x", zip= 1]],
	[name= "b", address= [city= "y", zip= 123456]],
];
function f(raw: [name: str, address: [city: str?, zip: 0 ... 9]][]): User[] => raw;"#

    tagged_unions: r#"
type Shape = [kind: .CIRCLE, radius: float] | [kind: .BOX, side: float];
let s: Shape = [kind= .BOX, radius= 1.0];
s.radius;
switch s.kind { case .BOX -> 1 };"#

    ranges: r#"
function f(d: 0 .. 10, x: float): 0 .. 10 {
	let n: int = x;
	let var widened = d;
	widened = f.(widened, x);
	return d + 1;
}"#

    immutability: r#"
let total = 0;
total += 1;
let items = [1, 2];
items.append.(3);
let point = [x= 1];
point.x = 2;
function f(xs: int[]): void { xs.[0] = 1; }"#

    bytes_and_callbacks: r#"
function f(text: str, xs: mut float[]): void {
	text.starts_with.(text.[0]);
	xs.sort_by.(\(a, b) => b - a);
	xs.sort_by.(\(a) => 1);
	xs.fold.(0, \(total, x) => total + x);
	xs.map.(\(x, i) => x + i);
	xs.[floor.(1.5)];
	let digit: 0 ... 9 = xs.count;
}"#

    empty_literals_and_never: r#"
let errors = [];
errors.append.("a");
let table = {};
table.["a"] = 1;
let impossible: [int] & int[] = [1];"#

    tests_that_do_not_narrow: r#"
function f(m: {str -> int}, ts: ([k: .A, v: int] | [k: .B])[]): void {
	if m?.["a"] != null then { m?.["a"] + 1; };
	if ts.[0].k == .A then { ts.[0].v; };
	parse_json.<anything>("1").a;
}"#

    splices_and_unions: r#"
function f(x: [a: int] | [a: int, b: int], xs: mut int[] | mut str[], ys: int[]): void {
	[##x, c= 1];
	[#ys, 1];
	ys + ys;
	xs.clear.();
}"#

    type_parameters: r#"
type Entry<T> = T.a;
function f<T>(x: T): Object => x;"#

    fixed_variables: r#"
function f(n: int): void {
	n = 1;
	for (k, v) of {1 -> 2} do { v = 1; };
	let n2 = 1;
	let n2 = 2;
}
type Parser = mut [position: int];"#

    foreign_library: r#"
chr.(97);
print.(`n=${n}`);
({1 -> 2}).items.();
"a".ljust.(3);
round.(1.25, 1);
max.(1, 2, 3);"#

    calls: r#"
function area(w: int, $h: int): int { print.(w, h); }
area.(1);
let again = \(n: int): int => again.(n);
show.();
let limit = 3;
function show(): void { print.(limit); }"#
}
