//! What crosses the border, and what is refused there.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;

use counterpoint::{FromScript, ToScript, script_types};

use super::{call, code, compile, each_instance, each_instance_with, error, host};

script_types! {
    #[derive(Clone, Debug, PartialEq)]
    struct Player {
        name: String,
        /// Fields can have docs.
        health: i64,
        nickname: Option<String>,
        items: Vec<Item>,
    }

    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Item { pub r#type: Rarity, pub count: u16 }

    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
    pub enum Rarity { #[default] Common = 1, VeryRare }

    #[derive(Clone, Debug, PartialEq)]
    enum Shape { Empty, Circle { radius: f64 }, Label(String), Grid(u8, f32), Group(Vec<Shape>) }

    #[derive(Clone, Debug, PartialEq)]
    struct Metres(f64);

    #[derive(Clone, Debug, PartialEq)]
    struct Pair(bool, Metres);

    #[derive(Clone, Debug, PartialEq)]
    struct Link { value: i64, next: Option<Box<Link>> }

    #[derive(Clone, Debug, PartialEq)]
    enum Sum { Number(i64), Add(Box<Sum>, Box<Sum>) }

    #[derive(Clone, Debug, PartialEq)]
    struct Wide { texts: [String; 7], numbers: [f64; 7] }

    #[derive(Clone, Debug, PartialEq)]
    struct Nothing {}

    /// Its fields have the names of the macro's own variables.
    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    enum Lone { Only { /** A doc. */ target: u8, fields: bool, value: (), position: Option<Rarity> } }

    #[derive(Debug)]
    struct Tree { children: Vec<Tree> }
}

/// Sends a value to a script, which prints it, passes it through a host function, and gives it back.
#[track_caller]
fn round_trip<T: ToScript + FromScript + PartialEq + Debug + 'static>(value: T, ty: &str, text: &str) {
    let source = format!(
        r#"from "host" import all as host;
        public function trip(value: {ty}): [{ty}, str] => [host.same.(value), to_str.([value])];"#
    );
    each_instance(&compile(&source, host().function("same", |value: T| value)), |instance| {
        for _ in 0..4 {
            let (back, shown): (T, String) = call(instance, "trip", (&value,)).unwrap();
            assert_eq!((&back, &shown[1..shown.len() - 1]), (&value, text));
        }
    });
}

fn player() -> Player {
    let items = vec![Item { r#type: Rarity::Common, count: 2 }, Item { r#type: Rarity::VeryRare, count: 300 }];
    Player { name: "Ada".into(), health: 90, nickname: None, items }
}

#[test]
fn scalars_cross_both_ways() {
    round_trip((true, i64::MIN, -0.5), "[bool, int, float]", "[true, -9223372036854775808, -0.5]");
    round_trip((-128_i8, u32::MAX, 1.5_f32), "[-128 ... 127, 0 ... 4294967295, float]", "[-128, 4294967295, 1.5]");
    round_trip("naïve".repeat(9), "str", &format!("\"{}\"", "naïve".repeat(9)));
    round_trip(2.5, "float", "2.5");
    round_trip(
        (None::<u8>, Some(0_u8), Some(-1.0), None::<String>),
        "[(0 ... 255)?, (0 ... 255)?, float?, str?]",
        "[null, 0, -1.0, null]",
    );
    round_trip(Some(false), "bool?", "false");
}

#[test]
fn collections_cross_both_ways() {
    round_trip(vec![vec!["a".to_owned(), String::new()], vec![]], "str[][]", r#"[["a", ""], []]"#);
    round_trip(vec![Some(-3_i16), None], "(-32768 ... 32767)?[]", "[-3, null]");
    round_trip([[1.0, 2.0], [3.0, 4.0]], "float[2][2]", "[[1.0, 2.0], [3.0, 4.0]]");
    round_trip(HashMap::from([("k".to_owned(), vec![1_i64])]), "{str -> int[]}", r#"{"k" -> [1]}"#);
    let many: BTreeMap<_, _> =
        (0..40_i64).map(|n| ((n, format!("a key too long to be inline {n}")), n.to_string())).collect();
    let text: Vec<_> = many.iter().map(|((n, key), value)| format!("[{n}, {key:?}] -> {value:?}")).collect();
    round_trip(many, "{[int, str] -> str}", &format!("{{{}}}", text.join(", ")));
}

#[test]
fn structs_and_enums_cross_both_ways() {
    let items = "[[count= 2, type= .COMMON], [count= 300, type= .VERY_RARE]]";
    round_trip(player(), "host.Player", &format!(r#"[health= 90, items= {items}, name= "Ada", nickname= null]"#));
    round_trip(Pair(true, Metres(2.0)), "host.Pair", "[true, 2.0]");
    round_trip((Nothing {}, Some(Rarity::VeryRare)), "[host.Nothing, host.Rarity?]", "[[], .VERY_RARE]");
    let shapes = vec![Shape::Empty, Shape::Circle { radius: 1.0 }, Shape::Label("x".into()), Shape::Grid(3, 0.5)];
    let text =
        r#"[kind= .EMPTY], [kind= .CIRCLE, radius= 1.0], [kind= .LABEL, value= "x"], [kind= .GRID, value= [3, 0.5]]"#;
    round_trip(Shape::Group(shapes), "host.Shape", &format!("[kind= .GROUP, value= [{text}]]"));
}

#[test]
fn values_that_take_no_room_and_compound_keys_cross_both_ways() {
    round_trip(vec![(), ()], "null[]", "[null, null]");
    round_trip(BTreeMap::from([((), Nothing {})]), "{null -> []}", "{null -> []}");
    round_trip(
        BTreeMap::from([(None, 1_u8), (Some("a".to_owned()), 2)]),
        "{str? -> 0 ... 255}",
        r#"{null -> 1, "a" -> 2}"#,
    );
    let lone = Lone::Only { target: 1, fields: true, value: (), position: Some(Rarity::Common) };
    let text = "{[fields= true, kind= .ONLY, position= .COMMON, target= 1, value= null] -> true}";
    round_trip(BTreeMap::from([(lone, true)]), "{host.Lone -> bool}", text);
}

#[test]
fn recursive_and_boxed_types_cross_both_ways() {
    let link = Link { value: 1, next: Some(Box::new(Link { value: 2, next: None })) };
    round_trip(link, "host.Link", "[next= [next= null, value= 2], value= 1]");
    let sum = Sum::Add(Sum::Number(1).into(), Sum::Number(2).into());
    round_trip(sum, "host.Sum", "[kind= .ADD, value= [[kind= .NUMBER, value= 1], [kind= .NUMBER, value= 2]]]");
    let wide = Wide { texts: std::array::from_fn(|n| format!("t{n}")), numbers: [0.5; 7] };
    let text = format!("[numbers= {:?}, texts= {:?}]", wide.numbers, wide.texts);
    round_trip(wide, "host.Wide", &text);
}

#[test]
fn a_script_may_declare_its_own_version_of_a_type() {
    let source = r#"
        type Hero = [name: "Ada" | "Bo", nickname?: str, level?: int];
        public function greet(hero: Hero, times: int ?= 2): str => to_str.([hero, times]);
        public function make(): [name: "Bo", health: 0 ... 9, nickname?: str, extra: float, items: [type: sym, count: 1][]] =>
            [name= "Bo", health= 7, extra= 1.5, items= [[type= .COMMON, count= 1]]];
        let bytes: mut [0 ... 255, str][] = [[1, "a"], [2, "b"]];
        public function view(): [int][] => bytes;
        let ages = {"Ada" -> [3, "a"]};
        public function map_view(): {str -> [int]} => ages;"#;
    each_instance(&compile(source, host()), |instance| {
        assert_eq!(call::<_, String>(instance, "greet", player()).unwrap(), r#"[[name= "Ada"], 2]"#);
        let named = Player { nickname: Some("A".into()), ..player() };
        assert_eq!(
            call::<_, String>(instance, "greet", (named, Some(5))).unwrap(),
            r#"[[name= "Ada", nickname= "A"], 5]"#
        );
        let made = Player {
            name: "Bo".into(),
            health: 7,
            nickname: None,
            items: vec![Item { r#type: Rarity::Common, count: 1 }],
        };
        assert_eq!(call::<_, Player>(instance, "make", ()).unwrap(), made);
        assert_eq!(call::<_, Vec<(i64,)>>(instance, "view", ()).unwrap(), [(1,), (2,)]);
        assert_eq!(call::<_, HashMap<String, (u8,)>>(instance, "map_view", ()).unwrap()["Ada"], (3,));
    });
}

#[test]
fn a_struct_takes_the_member_of_a_union_that_keeps_most_of_it() {
    let source = "public function show(value: [name: str] | [name: str, health: int] | int): str => to_str.(value);
        public function torn(value: [name: str] | [health: int]): void {}";
    each_instance(&compile(source, host()), |instance| {
        assert_eq!(call::<_, String>(instance, "show", player()).unwrap(), r#"[health= 90, name= "Ada"]"#);
        assert_eq!(call::<_, String>(instance, "show", 5).unwrap(), "5");
        assert!(error(instance.function::<Player, ()>("torn")).contains("several members"));
    });
}

#[test]
fn a_value_outside_its_type_is_an_error_that_names_the_entry() {
    let source = r#"
        from "host" import fetch, store;
        let var calls = 0;
        public function heal(player: [name: "Ada" | "Bo", health: 0 ... 100, items: [count: 1 ... 99][]]): void { calls += 1; }
        public function rank(round: int, scores: {str -> [int, 1 | 3 | 5]}): void { calls += 1; }
        public function count(): int => calls;
        public function big(): {int -> int[]} => {4 -> List.<int>([1, 256])};
        public function odd(): sym => .ODD;
        public function fetched(): str { let got = attempt.(\() => fetch.()); return if got.ok then "" else got.message; }
        public function stored(): void { store.([[type= .COMMON, count= -1]]); }"#;
    let host = host()
        .function("fetch(): [items: [count: 0 ... 9][]]", player)
        .function("store(items: [type: Rarity, count: int][])", |_: Vec<Item>| {});
    each_instance(&compile(source, host), |instance| {
        let mut heal = |player: Player| error(call::<_, ()>(instance, "heal", player));
        assert_eq!(heal(player()), "3502 player.items[1].count: 300 is not in 1 ... 99 (in the arguments of `heal`).");
        assert!(heal(Player { health: 101, ..player() }).contains("player.health: 101 is not in 0 ... 100"));
        assert!(heal(Player { name: "Cy".into(), ..player() }).contains(r#"player.name: "Cy" is not in "Ada" | "Bo""#));
        let scores = HashMap::from([("Ada", (0, 2))]);
        assert!(
            error(call::<_, ()>(instance, "rank", (1, &scores))).contains(r#"scores["Ada"][1]: 2 is not in 1 | 3 | 5"#)
        );
        assert!(
            error(call::<_, ()>(instance, "rank", (u64::MAX, &scores))).contains("round: 18446744073709551615 is not")
        );
        assert_eq!(call::<_, i64>(instance, "count", ()).unwrap(), 0);

        let big = call::<_, HashMap<i64, Vec<u8>>>(instance, "big", ());
        assert_eq!(error(big), "3502 [4][1]: 256 is not in 0 ... 255 (in the result of `big`).");
        assert!(error(call::<_, Rarity>(instance, "odd", ())).contains(".ODD is no variant"));
        let fetched: String = call(instance, "fetched", ()).unwrap();
        assert_eq!(fetched, "items[1].count: 300 is not in 0 ... 9 (in the result of `fetch`).");
        assert!(
            error(call::<_, ()>(instance, "stored", ())).starts_with("3502 items[0].count: -1 is not in 0 ... 65535")
        );
    });
}

#[test]
fn a_signature_is_checked_when_the_function_is_looked_up() {
    let source = r"
        public function f(a: int, b: [health: str]): int? => a;
        public function tag(rarity: .COMMON): .COMMON | .OTHER => rarity;
        public function needy(player: [mana: int]): [name: str] => [name= ''];
        public function any(value: anything): void {}
        public function generic<T>(value: T): T => value;
        function hidden(): void {}";
    each_instance(&compile(source, host()), |instance| {
        let mismatch = instance.function::<(i64, Player), Option<i64>>("f").unwrap_err();
        let message = "b.health: the script has `str`, but the Rust type stands for `int` (in the parameters of `f`).";
        assert_eq!((mismatch.code(), mismatch.line(), mismatch.message()), (2303, 2, message));
        assert!(error(instance.function::<i64, ()>("f")).contains("2 in the script, but 1 in Rust"));
        assert!(error(instance.function::<(i64, i64, i64), ()>("f")).contains("2 in the script, but 3 in Rust"));
        assert!(error(instance.function::<Rarity, ()>("tag")).contains("`.VERY_RARE`"));
        assert!(error(instance.function::<Player, ()>("needy")).contains("needs the entry `mana`"));
        assert_eq!(code(instance.function::<i64, ()>("any")), 2303);
        assert_eq!(error(instance.function::<i64, i64>("generic")), "2303 `generic` is generic");
        assert_eq!(code(instance.function::<(), ()>("hidden")), 2101);
    });
    let source = "public function maybe(): int? => 1; public function tag(): .COMMON | .OTHER => .OTHER;
        public function part(): [name: str] => [name= ''];";
    each_instance(&compile(source, host()), |instance| {
        assert!(error(instance.function::<(), i64>("maybe")).contains("the script has `null`"));
        assert_eq!(code(instance.function::<(), Option<f64>>("maybe")), 2303);
        assert_eq!(code(instance.function::<(), Rarity>("tag")), 2303);
        assert!(error(instance.function::<(), Player>("part")).contains("needs the entry `health`"));
    });
}

#[test]
fn a_cycle_or_a_vast_copy_is_an_error() {
    let source = r"
        type Tree = [children: mut Tree[]];
        public function cycle(): Tree { let tree: Tree = [children= []]; tree.children.append.(tree); return tree; }
        public function doubled(times: int): Tree {
            let var tree: Tree = [children= []];
            for i from 0 to times do { tree = [children= [tree, tree]]; };
            return tree;
        }
        public function take(tree: Tree): void {}";
    each_instance_with(
        &compile(source, host()),
        |options| options.max_heap = Some(2 << 20),
        |instance| {
            assert!(error(call::<_, Tree>(instance, "cycle", ())).contains("may nest only 256 deep"));
            assert_eq!(code(call::<_, Tree>(instance, "doubled", 60)), 3402);
            assert_eq!(call::<_, Tree>(instance, "doubled", 3).unwrap().children.len(), 2);
            let deep = (0..300).fold(Tree { children: vec![] }, |tree, _| Tree { children: vec![tree] });
            assert_eq!(code(call::<_, ()>(instance, "take", deep)), 3502);
        },
    );
}
