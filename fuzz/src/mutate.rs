//! Source that is nearly right: real and generated programs with a few random edits.

use std::ops::Range;

use anyhow::Result;

use crate::{generate, real};

/// Words and marks to splice in, among them the unfinished, the misplaced and the habits of other languages.
const FRAGMENTS: &str = r#"let var unfixed set delete type function return if then else unless while until do for from to by
    of break continue switch case default as is isnt mut null true false never void bool int float str sym anything Object
    import public narrows List Set Dict Map print attempt parse_json count T _ ( ) [ ] { } < > .< .( .[ () [] {} , ; : ?: ?=
    = => -> . ?. !. .. ... | & || && !| !& ? ! + - * / ^ += == === !== <= >= !< # ## $ \ \( % %% %%% " ' """ ''' {{ }} `
    \u{ \u{110000} \x \b2 \z_ 0 1 -1 .0 .-1 .A 1. 1e999 1_ 255 256 9223372036854775807 -9223372036854775808
    9223372036854775808 [1000000] // /* const fn é “ 𝄞"#;
const RAW_BYTES: [&[u8]; 9] =
    [b"\0", b"\r", b"\r\n", b"\n", b"\xff", b"\xc3", b"\xc2\xa0", b"\xef\xbb\xbf", b"\xff\xfe"];

/// Larger files make slow cases, and hold nothing that small ones do not.
const LARGEST_SEED: usize = 8 << 10;

pub struct Corpus {
    sources: Vec<Vec<u8>>,
    fragments: Vec<&'static [u8]>,
}

impl Corpus {
    /// The `.cp` files of the checkout that this program was built from.
    pub fn of_repository() -> Result<Self> {
        let paths = real::programs_in(real::repository())?;
        let mut sources = paths.iter().map(std::fs::read).collect::<Result<Vec<_>, _>>()?;
        sources.retain(|source| source.len() <= LARGEST_SEED);
        let fragments = FRAGMENTS.split_whitespace().map(str::as_bytes).chain(RAW_BYTES).collect();
        Ok(Self { sources, fragments })
    }

    pub fn mutant(&self, seed: u64) -> Vec<u8> {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut source = self.original(&mut random);
        let donor = self.original(&mut random);
        for _ in 0..random.usize(1..=3).min(random.usize(1..=8)) {
            self.edit(&mut source, &donor, &mut random);
        }
        source
    }

    fn original(&self, random: &mut fastrand::Rng) -> Vec<u8> {
        let written = random.choice(&self.sources).filter(|_| random.u8(..3) > 0).cloned();
        written.unwrap_or_else(|| generate::program(random.u64(..)).into_bytes())
    }

    fn edit(&self, source: &mut Vec<u8>, donor: &[u8], random: &mut fastrand::Rng) {
        let fragment = self.fragments[random.usize(..self.fragments.len())];
        let (at, word) = (random.usize(..=source.len()), word(source, random));
        let (line, part) = (line(source, random), bracketed(source, random));
        // Edits that keep the syntax whole are the ones that reach the checker, so they are the most likely.
        let (range, replacement) = match random.u8(..20) {
            0 => (at..at, fragment.to_vec()),
            1 => (at..source.len().min(at + random.usize(1..12)), Vec::new()),
            2 => (at..source.len(), Vec::new()),
            3 => (word.start..word.start, [fragment, b" "].concat().repeat(1 << random.u32(..13))),
            4 => {
                (word.start..word.start, [b"%% note %% ".as_slice(), b"% note\n", b"\n\n"][random.usize(..3)].to_vec())
            }
            5 => (word.end..word.end, [b" ", fragment].concat()),
            6..=8 => (word, fragment.to_vec()),
            9..=12 => (word, source[self::word(source, random)].to_vec()),
            13 | 14 => (part, source[bracketed(source, random)].to_vec()),
            15 => (part, donor[bracketed(donor, random)].to_vec()),
            16 => (word, source[part].to_vec()),
            17 => (line, Vec::new()),
            18 => (line.start..line.start, source[self::line(source, random)].to_vec()),
            _ => (line.start..line.start, donor[self::line(donor, random)].to_vec()),
        };
        source.splice(range, replacement);
    }
}

/// The longest run of bytes that pass the test, at or after a random place.
fn run(source: &[u8], random: &mut fastrand::Rng, test: impl Fn(&u8) -> bool) -> Range<usize> {
    let from = random.usize(..=source.len());
    let at = from + source[from..].iter().take_while(|byte| !test(byte)).count();
    let before = source[..at].iter().rev().take_while(|byte| test(byte)).count();
    at - before..at + source[at..].iter().take_while(|byte| test(byte)).count()
}

fn word(source: &[u8], random: &mut fastrand::Rng) -> Range<usize> {
    run(source, random, |byte| byte.is_ascii_alphanumeric() || *byte == b'_')
}

fn line(source: &[u8], random: &mut fastrand::Rng) -> Range<usize> {
    run(source, random, |byte| *byte != b'\n')
}

fn bracketed(source: &[u8], random: &mut fastrand::Rng) -> Range<usize> {
    random.choice(crate::shrink::brackets(source)).unwrap_or(0..0)
}
