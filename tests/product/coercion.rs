//! Conversion to a supertype, against a plain model: every sample value of a random type must arrive with the entries
//! that the wider type names, and no others, whatever the two layouts are.

use std::fmt::Write;

use fastrand::Rng;

use crate::support::in_every_tier;

/// The edges of the machine types, in order.
const EDGES: [i64; 12] = [i64::MIN, -(1 << 31), -129, -128, -1, 0, 127, 255, 256, 65_535, 1 << 32, i64::MAX];
const KEYS: [&str; 3] = ["a", "b", "c"];

#[derive(Clone)]
enum Ty {
    /// From one of the edges to another, by position.
    Range(usize, usize),
    Str,
    Nullable(Box<Ty>),
    /// The first `required` entries are always there.
    Entries {
        keyed: bool,
        entries: Vec<Ty>,
        required: usize,
    },
}

#[derive(Clone)]
enum Value {
    Scalar(String),
    Entries(Vec<Option<Value>>),
}

impl Ty {
    fn random(random: &mut Rng, depth: u32) -> Self {
        match random.u8(..if depth == 0 { 4 } else { 12 }) {
            0 => Self::Str,
            1..4 => {
                let low = random.usize(..EDGES.len());
                Self::Range(low, random.usize(low..EDGES.len()))
            }
            4 => Self::random(random, depth).nullable(),
            _ => {
                let entries: Vec<_> =
                    (0..random.usize(1..=KEYS.len())).map(|_| Self::random(random, depth - 1)).collect();
                Self::Entries { keyed: random.bool(), required: random.usize(1..=entries.len()), entries }
            }
        }
    }

    fn nullable(self) -> Self {
        if matches!(self, Self::Nullable(_)) { self } else { Self::Nullable(self.into()) }
    }

    fn widened(&self, random: &mut Rng) -> Self {
        let wider = match self {
            Self::Range(low, high) => Self::Range(random.usize(..=*low), random.usize(*high..EDGES.len())),
            Self::Str => Self::Str,
            Self::Nullable(inner) => inner.widened(random).nullable(),
            Self::Entries { keyed, entries, required } => {
                let kept = random.usize(1..=entries.len());
                let entries = entries[..kept].iter().map(|entry| entry.widened(random)).collect();
                Self::Entries { keyed: *keyed, entries, required: random.usize(..=kept.min(*required)) }
            }
        };
        if random.u8(..5) == 0 { wider.nullable() } else { wider }
    }

    fn written(&self) -> String {
        match self {
            Self::Range(low, high) => format!("({} ... {})", EDGES[*low], EDGES[*high]),
            Self::Str => "str".to_owned(),
            Self::Nullable(inner) => format!("({} | null)", inner.written()),
            Self::Entries { keyed, entries, required } => {
                let entries = entries.iter().enumerate().map(|(at, entry)| match (keyed, at < *required) {
                    (true, true) => format!("{}: {}", KEYS[at], entry.written()),
                    (true, false) => format!("{}?: {}", KEYS[at], entry.written()),
                    (false, true) => entry.written(),
                    (false, false) => format!("?: {}", entry.written()),
                });
                format!("[{}]", entries.collect::<Vec<_>>().join(", "))
            }
        }
    }

    fn sample(&self, random: &mut Rng) -> Value {
        match self {
            Self::Range(low, high) => Value::Scalar(EDGES[if random.bool() { *low } else { *high }].to_string()),
            Self::Str => Value::Scalar("\"text\"".to_owned()),
            Self::Nullable(_) if random.bool() => Value::Scalar("null".to_owned()),
            Self::Nullable(inner) => inner.sample(random),
            Self::Entries { keyed, entries, required } => {
                let count = random.usize(*required..=entries.len());
                let mut entry = |at: usize| {
                    let is_present = at < count || *keyed && random.bool();
                    is_present.then(|| entries[at].sample(random))
                };
                Value::Entries((0..entries.len()).map(&mut entry).collect())
            }
        }
    }

    /// A value as this type keeps it, in the form that is both written and printed.
    fn keeps(&self, value: &Value) -> String {
        match (self, value) {
            (_, Value::Scalar(text)) => text.clone(),
            (Self::Nullable(inner), _) => inner.keeps(value),
            (Self::Entries { keyed, entries, .. }, Value::Entries(values)) => {
                let kept = entries.iter().zip(values).zip(KEYS).filter_map(|((ty, value), key)| {
                    let text = ty.keeps(value.as_ref()?);
                    Some(if *keyed { format!("{key}= {text}") } else { text })
                });
                format!("[{}]", kept.collect::<Vec<_>>().join(", "))
            }
            _ => unreachable!("a scalar type has only scalar values"),
        }
    }
}

#[test]
fn a_value_keeps_just_what_the_wider_type_names() {
    let mut random = Rng::with_seed(1);
    let (mut source, mut expected) = (String::new(), Vec::new());
    for case in 0..150 {
        let narrow = Ty::random(&mut random, 2);
        let wide = narrow.widened(&mut random);
        let values: Vec<_> = (0..6).map(|_| narrow.sample(&mut random)).collect();
        let listed =
            |ty: &Ty| format!("[{}]", values.iter().map(|value| ty.keeps(value)).collect::<Vec<_>>().join(", "));
        let (from, to) = (narrow.written(), wide.written());
        // One by one, through a view of the list, and by way of `anything`.
        _ = writeln!(
            source,
            "function case{case}(values: {from}[]): void {{
                print.(values.map.(\\(value): {to} => value));
                let view: {to}[] = values;
                print.(view);
                print.(values.map.(\\(value: anything) => value as <{to}>));
            }}
            case{case}.({});",
            listed(&narrow)
        );
        expected.extend(std::iter::repeat_n((listed(&wide), format!("{from} to {to}")), 3));
    }
    for outcome in in_every_tier(&source, &[]) {
        let output = outcome.success();
        assert_eq!(output.lines().count(), expected.len());
        output.lines().zip(&expected).for_each(|(line, (value, types))| assert_eq!(line, value, "{types}"));
    }
}
