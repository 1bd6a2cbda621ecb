//! Command lines for `parse_args`: right ones, ones with a single mistake, and jumbles.

use fastrand::Rng;
use serde_json::Value;

use super::cells::{Cell, Entry, Kind, Meaning, Presence};
use super::{chance, pick};
use crate::expectation::{BAD_USAGE, Expectation, Line, SUCCESS};
use crate::oracle::{Case, Trial};

const JUMBLE: [&str; 16] = [
    "",
    "-",
    "--",
    "---",
    "=",
    "--=",
    "-=",
    "-x",
    "-5",
    "-.",
    "--é",
    "-𝄞=",
    "--a\nb",
    "--rest",
    "--help=1",
    "\u{1b}[2J",
];

struct Flag {
    entry: Entry,
    is_list: bool,
    /// What it is given, in order.
    cells: Vec<Cell>,
}

pub fn case(seed: u64) -> Case {
    let random = &mut Rng::with_seed(seed);
    let mut entries = Entry::several(random);
    if random.bool() {
        entries.push(Entry { key: "rest", ..Entry::several(random)[0] });
        entries.sort_by_key(|entry| entry.key);
    }
    let mut flags: Vec<_> = entries.into_iter().map(|entry| Flag::new(random, entry)).collect();
    let mut mistake = chance(random, 30).then(|| spoil(random, &mut flags)).flatten();
    let mut arguments = spell(random, &flags);
    if mistake.is_none() && chance(random, 8) {
        let mut strangers = vec!["--unheard-of", "-z", "--Name"];
        strangers.extend((!flags.iter().any(Flag::is_rest)).then_some("stray"));
        let stranger = pick(random, &strangers);
        arguments.insert(0, stranger.into());
        mistake = Some(stranger.into());
    }
    let expectation = match (random.u8(..100), mistake) {
        (0..25, _) => {
            (0..random.usize(1..5)).for_each(|_| jumble(random, &mut arguments));
            Expectation::Orderly
        }
        (25..28, _) => {
            arguments.insert(0, pick(random, &["--help", "-h"]).into());
            Expectation::Mentions(flags.iter().filter(|flag| !flag.is_rest()).map(Flag::label).collect())
        }
        (_, Some(name)) => Expectation::Lines(vec![Line::Naming(vec![name]), Line::Exactly(BAD_USAGE.into())]),
        (_, None) => {
            let record: Value = flags.iter().filter_map(|flag| Some((flag.entry.key, flag.value()?))).collect();
            Expectation::Lines(vec![Line::Exactly(record.to_string()), Line::Exactly(SUCCESS.into())])
        }
    };
    let ty = flags.iter().map(Flag::declaration).collect::<Vec<_>>().join(", ");
    let source = format!("from \"std:process\" import parse_args;\nprint.(to_json.(parse_args.<[{ty}]>()));\n");
    let mut case = Case::new(Trial::Model(expectation), seed, source);
    case.setting.arguments = arguments;
    case
}

impl Flag {
    fn new(random: &mut Rng, mut entry: Entry) -> Self {
        let is_list = entry.key == "rest" || chance(random, 20);
        if is_list {
            entry.presence = Presence::Required;
        }
        let mut flag = Self { entry, is_list, cells: Vec::new() };
        let count = if is_list { random.usize(..4) } else { usize::from(flag.is_required() || random.bool()) };
        for _ in 0..count {
            let empty = Some(entry.empty()).filter(|cell| cell.meaning != Meaning::Misfit && chance(random, 10));
            flag.cells.push(empty.unwrap_or_else(|| entry.fitting(random, '.')));
        }
        flag
    }

    fn is_rest(&self) -> bool {
        self.entry.key == "rest"
    }

    fn is_switch(&self) -> bool {
        self.entry.kind == Kind::Bool && !self.is_list
    }

    fn is_required(&self) -> bool {
        self.entry.presence == Presence::Required && !self.is_list && !self.is_switch()
    }

    fn label(&self) -> String {
        if self.is_rest() { "rest".into() } else { format!("--{}", self.entry.key.replace('_', "-")) }
    }

    fn declaration(&self) -> String {
        self.entry.declaration() + if self.is_list { "[]" } else { "" }
    }

    /// `None` if the entry is absent.
    fn value(&self) -> Option<Value> {
        let mut values = self.cells.iter().map(|cell| cell.meaning.clone().into_value());
        match (self.is_list, self.entry.presence) {
            (true, _) => Some(values.flatten().collect()),
            (false, Presence::Required) => values.next().unwrap_or(Some(false.into())),
            (false, Presence::Nullable) => values.next().unwrap_or(Some(Value::Null)),
            (false, Presence::Optional) => values.next().flatten(),
        }
    }

    fn arguments(&self, random: &mut Rng, cell: &Cell) -> Vec<String> {
        if self.is_rest() {
            vec![cell.text.clone()]
        } else if self.is_switch() && cell.meaning == Meaning::Value(true.into()) && chance(random, 80) {
            vec![self.label()]
        } else if self.is_switch() || random.bool() {
            vec![format!("{}={}", self.label(), cell.text)]
        } else {
            vec![self.label(), cell.text.clone()]
        }
    }
}

/// Tries to make a mistake in one flag, and gives its label.
fn spoil(random: &mut Rng, flags: &mut [Flag]) -> Option<String> {
    let at = random.usize(..flags.len());
    let flag = &mut flags[at];
    match random.u8(..4) {
        0 if flag.is_required() => flag.cells.clear(),
        1 if flag.is_required() => flag.cells.push(flag.entry.fitting(random, '.')),
        _ => {
            let cell = flag.entry.unfitting(random)?;
            flag.cells.pop();
            flag.cells.push(cell);
        }
    }
    Some(flag.label())
}

/// The flags in any order that keeps the order within each.
fn spell(random: &mut Rng, flags: &[Flag]) -> Vec<String> {
    let mut turns: Vec<_> = flags.iter().enumerate().flat_map(|(at, flag)| vec![at; flag.cells.len()]).collect();
    random.shuffle(&mut turns);
    let (mut taken, mut arguments, mut after_dashes) = (vec![0; flags.len()], Vec::new(), Vec::new());
    for at in turns {
        let (flag, cell) = (&flags[at], &flags[at].cells[taken[at]]);
        taken[at] += 1;
        if flag.is_rest() && (cell.text.starts_with("-w") || !after_dashes.is_empty() || chance(random, 20)) {
            after_dashes.push(cell.text.clone());
        } else {
            arguments.extend(flag.arguments(random, cell));
        }
    }
    arguments.extend((!after_dashes.is_empty() || chance(random, 10)).then(|| "--".into()));
    arguments.extend(after_dashes);
    arguments
}

fn jumble(random: &mut Rng, arguments: &mut Vec<String>) {
    let (at, odd) = (random.usize(..=arguments.len()), pick(random, &JUMBLE));
    match (random.u8(..6), arguments.get_mut(at)) {
        (0, Some(_)) => drop(arguments.remove(at)),
        (1, Some(argument)) => argument.truncate(argument.floor_char_boundary(random.usize(..8))),
        (2, Some(argument)) => argument.insert_str(argument.floor_char_boundary(random.usize(..8)), odd),
        (3, _) => random.shuffle(arguments),
        _ => arguments.insert(at, odd.into()),
    }
}
