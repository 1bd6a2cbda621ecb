//! Text that is built piece by piece, and then split, scanned and parsed again; and windows that slide over text.

use super::Shape;
use super::sketch::Macros;
use crate::generate::Generator;
use crate::generate::ty::Ty;

const BUILDER: &str = r#"
    «let var buffer = "";
    @define(emit)(piece: str): void {
        «buffer = """{{ buffer }}{{ piece }}@separator""";¦buffer = """{{ piece }}@separator{{ buffer }}""";¦let before = buffer;
        buffer = """{{ before }}{{ piece }}@separator""";
        if @phase then { latest = """{{ before }}!"""; };»
        @aside
    };
    @define(built)(): str => buffer;
    @define(restart)(): void { buffer = ""; };
    ¦let pieces: mut str[] = [];
    @define(emit)(piece: str): void {
        pieces.append.(piece);
        let at = pieces.count - 1;
        @aside(at)
        if piece.count == 0 then { pieces.[at] = """{{ at }}"""; };
    };
    @define(built)(): str => pieces.join.("@separator");
    @define(restart)(): void { pieces.clear.(); };»
    @define(fields)(text: str): str[] {
        «return text.split.("@separator")«¦.map.(\(field) => field.«trim¦upper¦lower».())¦.filter.(\(field) => field.count > 1)»;
        ¦let found: mut str[] = [];
        let var rest = text;
        while true do {
            let at = rest.find.("@separator");
            if at == null then { break; };
            found.append.(rest.slice.(0, at));
            rest = rest.slice.(at + "@separator".count);
        };
        return [#found, rest];
        ¦let found: mut str[] = [];
        let var begin = 0;
        for i from 0 to text.count do {
            if text.[i] == "@separator".[0] then {
                found.append.(text.slice.(begin, i));
                @aside(i, begin)
                begin = i;
            };
        };
        return found;
        ¦let found: mut str[] = [""];
        for letter of text do {
            if "@separator".starts_with.(letter) then { found.append.(""); } else { found.[-1] = """{{ found.[-1] }}{{ letter }}"""; };
        };
        return found;»
    };
    let tally: mut {str -> int} = {};
    @define(flush)(): void {
        for field of fields.(built.()) do {
            «tally.[field] = (tally?.[field] || 0) + 1;¦@mix(parse_int.(field) || field.count)¦print.(parse_float.(field) || field);¦if field «<¦==¦>=» "b" then { write.(field); };»
        };
        if tally.count > 40 then { tally.clear.(); };
        restart.();
    };"#;

const WINDOWS: &str = r#"
    let passage = "«the cat, the hat, and the other cat in the other hat¦aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab¦ab\u{0}ab\u{0}\u{0}abab\u{0}ababababab\u{0}abababababab»";
    let glimpsed: mut {str -> int} = {};
    let var jotted = "";
    let var earlier = "";
    @define(window)(at: int, width: int): str =>
        passage.slice.(«at, at + 1¦at, at + «2¦7¦8¦9¦16¦17»¦at, at + width¦at, at + width¦at¦0, «4¦9¦70»¦at, -«1¦8»¦-at¦-«1¦9»»)«¦¦.slice.(«1¦0, width¦0, -1»)»;
    @define(glimpse)(n: int): void {
        for at from mod.(n, 50) to mod.(n, 50) + «1¦3¦6» do {
            let seen = window.(at, mod.(n + at, «3¦20¦40»));
            @aside(at)
            if «seen «==¦!=¦<¦>=» «earlier¦earlier¦"a"¦"the "¦"aaaaaaaa"¦"the other cat"¦window.(at + 9, 8)»¦seen.«starts_with¦ends_with».(«earlier¦"a"¦"ab\u{0}"¦"at"»)¦"«a¦aeiou, th»".contains.(seen)¦glimpsed.has.(seen)¦@phase» then {
                «earlier = seen;¦@mix(seen.count)¦jotted = """{{ jotted }}{{ seen }}«¦,¦{{ at }}¦ and then {{ n - 500 }}»""";¦earlier = """<{{ seen }}{{ at }}>""";»
            } else {
                «glimpsed.[seen] = (glimpsed?.[seen] || 0) + 1;¦jotted = """{{ jotted }}{{ seen.slice.(0, 2) }}""";¦earlier = """{{ jotted }}{{ seen }}""";»
            };
        };
        if jotted.count > 200 then { @see(jotted) jotted = jotted.slice.(«0, 40¦-40¦0, 0»); };
        if glimpsed.count > 30 then { glimpsed.clear.(); };
    };"#;

impl Generator {
    pub(super) fn sliding_windows(&mut self) -> Shape {
        Shape::new(Macros::default(), WINDOWS, &["glimpse.(n);"], "jotted, earlier, glimpsed")
    }

    pub(super) fn text_builder(&mut self) -> Shape {
        let separator = self.pick(&[",", " ", ", ", "→", "::"]);
        let piece = r#"«"""{{ n }}"""¦"""{{ n * 0.25 }}"""¦from_code_point.(«97¦945¦128512» + mod.(n, 20))¦"ab".repeat.(mod.(n, 4))¦fixed.(n / 7.0, 2)¦@text(n)¦clip.("""{{ same.<@Item>(@item(n)) }}""")»"#;
        let macros = self.items().with("separator", separator).with("piece", piece).with_values("text", Ty::Str);
        let uses = [
            "emit.(@piece);\nif built.().count > «20¦60¦150» then { flush.(); };",
            "emit.(@piece);",
            "«flush.();¦@see(built.())»",
        ];
        Shape::new(macros, BUILDER, &uses, "built.(), tally")
    }
}
