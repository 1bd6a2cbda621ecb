//! Random programs that parse, though they mean nothing, with comments and line ends between any two tokens.

/// Alternatives are separated by ` ¦ `, and the first of each rule does not recurse.
const GRAMMAR: &[(&str, &str)] = &[
    (
        "STMT",
        "EXPR ; ¦ let VAR NAME : TYPE = EXPR ; ¦ let PATTERN = EXPR ; ¦ let var NAME ?: TYPE ; ¦ NAME = EXPR ; \
      ¦ set NAME . [ EXPR ] += EXPR ; ¦ set ( NAME , NAME . if , _ ) = EXPR ; ¦ delete NAME . NAME ; \
      ¦ type NAME GENERIC = TYPE ; ¦ function NAME GENERIC PARAMS : TYPE BLOCK ¦ function NAME PARAMS => EXPR ; \
      ¦ function NAME PARAMS { STMT return EXPR } ; ¦ if EXPR then BLOCK ; ¦ BLOCK ; \
      ¦ if EXPR then { NAME } ; ¦ OPERAND || { OPERAND ; } ; \
      ¦ unless EXPR then BLOCK else if EXPR then BLOCK else BLOCK ; ¦ while EXPR do { STMT break ; } \
      ¦ do BLOCK until EXPR ; ¦ for NAME from EXPR to EXPR by EXPR do BLOCK ¦ for PATTERN of EXPR do { continue } ;",
    ),
    ("TOP", "STMT ¦ STMT ¦ STMT ¦ from 'a.cp' import NAME , NAME ; ¦ public let NAME = EXPR ;"),
    ("BLOCK", "{ } ¦ { ; } ¦ { STMT } ¦ { STMT STMT ; STMT } ¦ { EXPR }"),
    (
        "EXPR",
        "NAME ¦ OPERAND ¦ OPERAND ¦ OPERAND INFIX OPERAND ¦ OPERAND INFIX OPERAND INFIX OPERAND \
      ¦ OPERAND as < TYPE > ¦ OPERAND isnt < TYPE > ¦ ( if EXPR then EXPR else EXPR ) ¦ ( \\ PARAMS => EXPR ) \
      ¦ ( switch EXPR { case EXPR , EXPR -> EXPR case 1 -> { 1 ; } } default EXPR )",
    ),
    ("OPERAND", "LITERAL ¦ POSTFIX ¦ POSTFIX ¦ POSTFIX ¦ PREFIX OPERAND"),
    (
        "POSTFIX",
        "NAME ¦ PRIMARY ¦ PRIMARY ¦ POSTFIX DOT NAME ¦ POSTFIX DOT - 1 ¦ POSTFIX DOT [ EXPR ] ¦ POSTFIX . ( ) \
      ¦ POSTFIX . map . ( EXPR , if = EXPR , $ NAME ) ¦ POSTFIX . < TYPE , TYPE > ( EXPR COMMA ) \
      ¦ NAME . ( EXPR , \\ PARAMS : TYPE BLOCK )",
    ),
    (
        "PRIMARY",
        "LITERAL ¦ ( EXPR ) ¦ ( EXPR , ) ¦ ( ) ¦ [ COMMA EXPR , # EXPR COMMA ] ¦ [ 1 , 2.5 , - 3 , 4000 ] \
      ¦ ( NAME = EXPR , $ NAME , ## EXPR ) ¦ [ { } , { EXPR , EXPR COMMA } ] ¦ ( { EXPR -> EXPR COMMA } ) \
      ¦ ( { ; } ) ¦ ( { EXPR ; STMT } ) ¦ '''a{{ EXPR }}%b'''",
    ),
    ("LITERAL", "1 ¦ 2. ¦ - 1e9 ¦ \\xff ¦ 'a%' ¦ \"é\n\" ¦ null ¦ true ¦ . RED"),
    ("NAME", "a ¦ to ¦ of ¦ a_rather_long_name_to_fill_lines ¦ `é`"),
    ("PREFIX", "! ¦ ? ¦ - ¦ + ¦ int ¦ float"),
    ("INFIX", "+ ¦ - ¦ * ¦ / ¦ ^ ¦ < ¦ >= ¦ !> ¦ == ¦ !== ¦ && ¦ !& ¦ ||"),
    ("DOT", ". ¦ ?. ¦ !."),
    ("COMMA", " ¦ ,"),
    ("VAR", " ¦ var ¦ unfixed"),
    ("GENERIC", " ¦ < NAME > ¦ < NAME narrows TYPE , NAME ?= TYPE >"),
    (
        "PARAMS",
        "( ) ¦ ( NAME ) ¦ ( VAR NAME : TYPE , VAR $ NAME : TYPE , NAME = PATTERN ?= EXPR , $ NAME ?: TYPE COMMA )",
    ),
    ("PATTERN", "NAME ¦ _ ¦ ( VAR NAME ) ¦ [ PATTERN , PATTERN : TYPE ?= EXPR ] ¦ ( $ NAME , if = PATTERN COMMA )"),
    ("TYPE", "int ¦ TERM ¦ TERM ¦ TERM | TERM & TERM | TERM ¦ mut TERM ¦ \\ ( TYPE , NAME ?: TYPE ) => TYPE"),
    (
        "TERM",
        "str ¦ NAME ¦ LITERAL ¦ - 1 .. \\b11 ¦ 0 ... 9 ¦ TERM ? ¦ TERM [ ] ¦ ( TYPE ){} ¦ TERM ( 2 ) ¦ TERM . 0 \
      ¦ NAME . < TYPE > ¦ ( TYPE , ) ¦ ( ?: TYPE ) ¦ [ TYPE , ?: TYPE COMMA ] ¦ [ NAME : TYPE , if ?: TYPE ] ¦ [ : TYPE ] \
      ¦ { TYPE -> TYPE }",
    ),
];

pub(super) struct Program {
    pub text: String,
    /// Comment `n` reads `note n`.
    pub comments: usize,
}

/// How many seeds to try: `usual`, or the number in `SYNTAX_SEEDS` for a long run.
pub(super) fn seeds(usual: u64) -> u64 {
    std::env::var("SYNTAX_SEEDS").map_or(usual, |count| count.parse().expect("a number of seeds"))
}

pub(super) fn program(seed: u64) -> Program {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut tokens = Vec::new();
    for _ in 0..random.usize(1..4) {
        expand("TOP", 8, &mut random, &mut tokens);
    }
    let rarity = [6, 30, 1000][random.usize(..3)];
    let mut program = Program { text: String::new(), comments: 0 };
    for token in tokens {
        program.text += token;
        while random.usize(..rarity) == 0 {
            let (before, after) = (["", "\n", "\n\n\n"][random.usize(..3)], ["", "\n", "\n\n"][random.usize(..3)]);
            let number = program.comments;
            program.comments += 1;
            program.text += &match random.usize(..4) {
                0 => format!("{before} %% note {number} %%{after} "),
                1 => format!("{before} %%% note {number} \n more %%%{after} "),
                _ => format!("{before} % note {number} .\n{after}"),
            };
        }
        program.text += [" ", " ", " ", " ", "\t", "\n", "\n\n"][random.usize(..7)];
    }
    program
}

fn expand(symbol: &'static str, fuel: u32, random: &mut fastrand::Rng, tokens: &mut Vec<&'static str>) {
    let Some((_, rule)) = GRAMMAR.iter().find(|(name, _)| *name == symbol) else { return tokens.push(symbol) };
    let alternatives: Vec<&str> = rule.split('¦').collect();
    let choice = if fuel == 0 { 0 } else { random.usize(..alternatives.len()) };
    for part in alternatives[choice].split(' ').filter(|part| !part.is_empty()) {
        expand(part, fuel.saturating_sub(1), random, tokens);
    }
}
