//! Data that changes its form: tuples and records that are merged, spliced into collections, looked into by a computed
//! key, or claimed back from a wider type.

use super::Shape;
use crate::generate::Generator;

/// Statements that may use `row`, `options` and `wide`.
const USES: [&str; 18] = [
    "let listed: @Item[]«¦?» = row;\nprint.(listed);",
    "let listed: @Item[] = «[@item(n), #row]¦[#List.<@Item>(row), @item(n), #wide]»;\nprint.(listed);",
    "print.(Set.<@Key>(same.<[@Key, ?: @Key]>([@key(n)«¦, @key(age)»])));",
    "print.(Dict.<@Item>(options));",
    "let pairs: [[@Key, @Item], [@Key, @Item]] = [[@key(n), row.0], [@key(3), @item(n)]];\nprint.(Map.<@Key, @Item>(pairs));",
    "print.([##same.<[a: int, b: str, c?: float]>([a= n, b= \"unset\"]), ##options]);",
    "print.(options?.[same.<«sym¦(.a | .b | .c)»>(if mod.(n, 3) == 0 then .a else if @phase then .b else .c)]);",
    "print.(attempt.(\\() => options!.[same.<(.a | .b)>(if @test(n) then .a else .b)]));",
    "let fixed_row = «[3, 1, 4, 1, 5]¦[.A, .B, null]¦[\"x\", 2.5, 300, true]¦[7, 7]¦[[1, 2], [3, 4]]»;\nprint.(fixed_row?.[mod.(n, 7) - 1]);",
    "print.(wide«?.[mod.(n, 16) - 1]¦.[mod.(n, 14)]»);",
    "print.(same.<(@Item)[14] | [@Key] | null>(if @phase then wide else null) is <«(@Item)[14]¦int[13]¦(0 ... 9)[14]»>);",
    "let loose: [a: int | str, b: int] = [a= if @test(n) then n else \"s\", b= age];
    print.(attempt.(\\() => loose as <[a: «int¦0 ... 9», b: int] | [a: str]>));",
    "let number: int | float = if @test(n) then n else n * 0.5;
    print.([«number + 1¦number * number¦mod.(number, 3)¦rem.(number, 2.5)¦max.(number, 2)¦abs.(number)», number == «1¦2.0¦n»]);",
    "let pair: @Item[]«¦ | str» = same.<[@Item, @Item] | [@Item]>(if @phase then [row.0, row.0] else [row.0]);\nprint.(pair);",
    "let copies = List.<@Item>(wide);\ncopies.remove_at.(mod.(n, 14));\nprint.(copies«¦.count»);",
    "let grid: (@Item)[14][] = [@rows];\nprint.(grid.[mod.(n, grid.count)].[mod.(age, 14)]);",
    "let units = List.filled.<[n: int, item: @Item, rest: int[12]]>(3, [n= 0, item= row.0, rest= [n, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, age]]);
    let before = units.[mod.(age, 3)];
    units.[mod.(n, 3)] = [##«before¦units.[mod.(n, 3)]», «n= n + 1¦item= @item(n)»];
    print.([before, units.[1]]);",
    "if mod.(n, 16) == 0 then {
        let ranks = List.generate.(200, \\(i) => mod.(i * (n + 7), «5¦251»));
        let order = List.generate.(200, \\(i) => i);
        order.sort_by.(\\(a, b) => «ranks.[a] - ranks.[b]¦compare.([ranks.[b], a], [ranks.[a], b])¦if ranks.[a] < ranks.[b] then -1 else 1»);
        print.([order.slice.(0, 4), order.find_index.(\\(i) => «i > n¦i == age¦190 <= i»)]);
    };",
];

const RECORDS: &str = r"
    @define(reshape)(n: int): void {
        let row: [@Item, ?: @Item, ?: @Item] = if @test(n) then [@item(n)] else [@item(n), @item(n)«¦, @item(n)»];
        let options: [a?: @Item, b«?¦»: @Item, c?: @Item] = if @phase then [b= row.0, c= @item(n)] else [a= @item(n), b= row.0];
        let wide: (@Item)[14] = [@wide];
        @uses
    };";

impl Generator {
    pub(super) fn reshaped_records(&mut self) -> Shape {
        let uses = self.several(1..=3, |g| format!("{{\n{}\n}}\n", g.pick(&USES))).concat();
        let wide = self.several(14..=14, |g| if g.chance(20) { "@item(n)" } else { "row.0" }).join(", ");
        let rows = vec!["wide"; self.pick(&[2, 16, 17])].join(", ");
        let macros = self.items().with("uses", uses).with("wide", wide).with("rows", rows);
        Shape::new(self.keys(macros, false), RECORDS, &["reshape.(n);"], "")
    }
}
