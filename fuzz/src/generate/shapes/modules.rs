//! A log that is written, matched, dated, queued and tabulated by the parts of the standard modules that are deterministic.

use super::Shape;
use super::sketch::Macros;
use crate::generate::Generator;

const IMPORTS: &str = r#"from "std:collections" import Heap;
from "std:csv" import parse_csv, to_csv;
from "std:json" import Json, from_json;
from "std:path" import all as paths;
from "std:regex" import Regex;
from "std:time" import calendar, format_time, parse_time;
"#;

const LOG: &str = r#"
    type Visit = [page: str, cost: «int¦0 ... 255¦float¦0 ... 255», hour«¦?»: 0 ... 23];
    seed_random.(«1¦-7¦4294967296»);
    let visit_pattern = Regex.("""T(?<hour>\d\d)\S* (?<page>«\S+¦[^ ]*¦.+?») (?<cost>«\d+¦[0-9]{1,3}»)$""");
    let backlog = Heap.<Visit>(\(a, b) => compare.(«a.cost, b.cost¦b.page, a.page¦[a.cost, a.page], [b.cost, b.page]»));
    let var logged = "";
    @define(visit)(n: int): void {
        let moment = «1700000000.0¦-86400.5¦951782400.0» + mod.(n, 100000) * «1¦3599¦86400»;
        let page = paths.join.("«/srv¦¦a/b/»", """«p¦é,¦=»{{ random_int.(0, «3¦1000») }}«¦.html¦.tar.gz»""");
        logged = """{{ format_time.(moment, "%FT%T"@zone) }} {{ page }} {{ mod.(n, «256¦256¦256¦260») }}""";
        @aside(n)
        «@mix(calendar.(moment@zone).«weekday¦day¦hour»)¦@see(parse_time.(logged.slice.(0, «10¦19¦12»)@zone))¦@see(paths.«parent¦name¦extension».(page))»
        let parsed = attempt.(\() => visit_pattern.parse.<Visit>(logged));
        if !parsed.ok then { @see(parsed.message) } else if parsed.value != null then { backlog.push.(parsed.value); };
    };
    @define(tabulate)(): void {
        let batch: mut Visit[] = [];
        while backlog.count > «0¦2» do { batch.append.(backlog.pop.()); };
        «@see(parse_csv.<Visit>(to_csv.(batch«¦, raw= true»)))¦@see(from_json.<Visit[]>(parse_json.<Json>(to_json.(batch))))¦for cells of parse_csv.<str[]>(to_csv.(batch), separator= ",") do { @mix(cells.[0].count) };»
    };"#;

impl Generator {
    pub(super) fn standard_modules(&mut self) -> Shape {
        let zone = self.pick(&["", r#", zone= "Europe/Paris""#, r#", zone= "Australia/Lord_Howe""#]);
        let uses = [
            "visit.(n);\nif backlog.count > «3¦12» then { tabulate.(); };",
            r#"«@see(visit_pattern.replace.(logged, "$cost"))¦@see(Regex.("«[ /]¦0+¦»").«split¦find¦test».(logged))¦@mix(Regex.("[0-9]+").find_all.(logged).count)»"#,
        ];
        let shape = Shape::new(Macros::default().with("zone", zone), LOG, &uses, "logged, backlog.peek.(), random.()");
        Shape { imports: IMPORTS, ..shape }
    }
}
