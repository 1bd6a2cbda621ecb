//! Each kind of message as a user sees it.

use super::Session;
use crate::check::Options;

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

    calls: r#"
function area(w: int, $h: int): int { print.(w, h); }
area.(1);
let again = \(n: int): int => again.(n);
show.();
let limit = 3;
function show(): void { print.(limit); }"#
}
