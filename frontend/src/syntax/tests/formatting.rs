use super::generate::{program, seeds};
use super::{Outcome, formatted};
use crate::format::{format, same_tree};
use crate::source::Sources;

/// Formats `text`, and checks that its meaning is kept and that a second pass changes nothing.
pub(super) fn assert_sound(text: &str) -> String {
    let once = formatted(text);
    assert!(same_tree(text, &once), "the tree changed:\n{text}\n-- became --\n{once}");
    let twice = formatted(&once);
    assert!(once == twice, "not idempotent:\n{text}\n-- became --\n{once}\n-- and then --\n{twice}");
    once
}

#[test]
fn generated_programs_keep_their_meaning_and_their_comments_in_order() {
    for seed in 0..seeds(1500) {
        let program = program(seed);
        let text = assert_sound(&program.text);
        let numbers =
            text.split("% note ").skip(1).map(|rest| rest.split(' ').next().unwrap().parse::<usize>().unwrap());
        assert!(numbers.eq(0..program.comments), "seed {seed}:\n{text}");
    }
}

#[test]
fn style() {
    let text = assert_sound(
        "#!/usr/bin/env counterpoint
%%% A module. %%%


from './shapes.cp' import area,Shape;
type Token=[kind:.NUMBER,value:float]|[kind:.NAME,text:str]|[kind:.OPEN]|[kind:.CLOSE]|[kind:.OPERATOR,symbol:str];
public function scale<T narrows int>(first_value:T,second_value:0 ..10,$factor:float?=1.0,$label?:str):[float,float]{

    % why
    let var n:int?=null;   % trailing


    if n==null then{n=0}else unless n>1 then{}else{
      % nothing
    }
    do{n+=1}until n>3;
    return(1.0,2.0,)
    % last
};
function size(t:Token):int=>if t.kind==.NUMBER then first_rather_long_name else if t.kind==.NAME then t.text.count else 0;
let primes=[2,3,5,7,11,13,17,19,23,29,31,37,41,43,47,53,59,61,67,71,73,79,83,89,97,101,103,107,109,113,127];
let names=people.filter.(\\(person)=>person.age>=18).map.(\\(person)=>person.name.upper.()).join.(', ');
let total=first_rather_long_name*second_rather_long_name+third_rather_long_name*fourth_rather_long_name-1;
xs.sort_by.(\\(a,b){return a-b});
f.(1, % one
2 % two
);
print.(switch n{case 0->'none' case 1,2->'few'}default 'many');
"
    );
    insta::assert_snapshot!(text);
}

#[test]
fn a_broken_condition_is_set_apart_from_its_block() {
    let name = "n".repeat(50);
    for (opener, keyword) in [("if", "then"), ("while", "do")] {
        let expected = format!("{opener} {name}\n\t&& {name}\n{keyword} {{\n\tf.();\n}};\n");
        assert_eq!(assert_sound(&format!("{opener} {name} && {name} {keyword} {{ f.(); }}")), expected);
    }
}

#[test]
fn a_guard_keeps_the_lines_that_it_was_written_on() {
    let text = "function f() {
	if n < 2 then { return n; };
	unless ready then { n += 1; }; % later
	if n < 2 then {
		return n;
	};
	x || { return; };
	let y = x && { panic.('set'); };
	x
		|| {
			return;
		};
}
";
    assert_eq!(assert_sound(text), text);
    assert_eq!(assert_sound("if n<2 then{exit.(1)}"), "if n < 2 then { exit.(1); };\n");
}

#[test]
fn other_blocks_and_guards_that_do_not_fit_are_spread_out() {
    let name = "n".repeat(90);
    assert_eq!(assert_sound(&format!("if a then {{ {name}; }}")), format!("if a then {{\n\t{name};\n}};\n"));
    for text in ["if a then { b; c; }", "if a then { b; } else { c; }", "while a do { b; }", "function f() { b; }"] {
        assert!(assert_sound(text).contains("{\n\tb;\n"), "{text}");
    }
}

#[test]
fn every_program_in_the_repository_that_parses_keeps_its_meaning() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut pending = Vec::from(["benches", "examples", "tests"].map(|folder| root.join(folder)));
    let mut count = 0;
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "cp") {
            let text = std::fs::read_to_string(&path).unwrap();
            if Outcome::of(&text).diagnostics.iter().all(|diagnostic| !diagnostic.is_error()) {
                assert_sound(&text);
                count += 1;
            }
        }
    }
    assert!(count > 100, "only {count} programs were found");
}

#[test]
fn a_mistaken_remainder_is_still_warned_of_afterwards() {
    assert_eq!(Outcome::of(&assert_sound("{ a % 2;\n}")).marks(), [(2, 1106)]);
}

#[test]
fn a_comment_does_not_indent_the_rest_of_its_statement() {
    let text = "if a then {\n\t1;\n} % done\nelse {\n\t2;\n};\n";
    assert_eq!(assert_sound(text), text);
}

#[test]
fn a_block_comment_stays_on_its_side_of_a_separator() {
    for text in [
        "move.(1 %% across %%, 2 %% down %%);\n",
        "move.( %% across %% 1, %% down %% 2);\n",
        "let p: [int %% x %%, int %% y %%] = [1 %% a %% %% b %%, %% c %% 2];\n",
        "let a = 1 %% one %%; %% done %%\n",
        "move.(1, 2 %% down %% );\n",
    ] {
        assert_eq!(assert_sound(text), text);
    }
    assert_eq!(assert_sound("f.(1\n%% one %%, 2);"), "f.(1 %% one %%, 2);\n");
    let name = "n".repeat(50);
    let broken = format!("f.(\n\t{name} %% a %%,\n\t{name} %% b %%,\n);\n");
    assert_eq!(assert_sound(&format!("f.({name} %% a %%, {name} %% b %%);")), broken);
}

#[test]
fn nothing_but_comments_or_space_is_fine() {
    assert_eq!([formatted(" \n"), formatted("\n% a \r\n\r\n\r\n% b")], ["", "% a\n\n% b\n"]);
}

#[test]
fn text_that_does_not_parse_is_refused() {
    let mut sources = Sources::new();
    let file = sources.add("main.cp", "let a = ;");
    assert_eq!(format(&sources, file).unwrap_err().len(), 1);
}

#[test]
fn trees_differ_by_meaning_alone() {
    assert!(same_tree("let var a = [1,\\xf];", "let unfixed a = (1, 15); % same"));
    for (a, b) in [("(1);", "(1,);"), ("[{1}];", "[{1;}];"), ("1;", "1.0;"), ("null;", "`null`;"), ("1 +;", "1 +;")] {
        assert!(!same_tree(a, b), "{a} and {b}");
    }
}

#[test]
fn a_long_template_moves_down_unless_the_parameters_were_written_broken() {
    let template = format!("'''{}{{{{ n }}}}'''", "long ".repeat(20));
    assert_eq!(assert_sound(&format!("let f = \\(n) => {template};")), format!("let f = \\(n) =>\n\t{template};\n"));
    for kept in [format!("let f = \\(\n\tn,\n) => {template};\n"), format!("let f = \\() => {template};\n")] {
        assert_eq!(assert_sound(&kept), kept);
    }
    assert_sound(&format!("function f({}): str => {template};", "a_rather_long_name: int, ".repeat(5)));
}
