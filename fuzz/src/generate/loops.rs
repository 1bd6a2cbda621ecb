//! Loops of every kind, each with a bounded number of iterations.

use super::ty::{INT, Kind, Ty};
use super::{Generator, TURNS};

/// The iterations that a loop over a collection or a string is assumed to take.
const TYPICAL_COUNT: u32 = 8;

impl Generator {
    pub fn repetition(&mut self, depth: u32) -> Option<String> {
        let most = (TURNS / self.context.weight).min(40);
        if most < 2 {
            return None;
        }
        let iterations = self.random.u32(2..=most).min(self.random.u32(2..=most));
        self.scoped(|g| match g.below(8) {
            0..=3 => Some(g.counted(iterations, depth)),
            4 => Some(g.conditional(iterations, depth)),
            _ if most >= TYPICAL_COUNT => g.traversal(depth),
            _ => None,
        })
    }

    fn body(&mut self, iterations: u32, depth: u32) -> String {
        self.context.weight *= iterations;
        self.context.in_loop = true;
        self.statements(depth)
    }

    /// `from … to … by …` for at most `iterations` iterations, often at the edge of a machine type.
    pub fn counter_range(&mut self, iterations: u32) -> String {
        let step = self.pick(&[1, 1, 1, 1, 1, -1, -1, 2, 3, -5, 1 << 31, i64::MAX / 3, i64::MIN]);
        let span = step.saturating_mul(iterations.into());
        let start = match self.below(4) {
            0 => self.edge().saturating_sub(span / self.pick(&[1, 2])),
            1 => self.small(),
            _ => (-i64::from(iterations) * step.signum()).max(0),
        };
        let [start, end, by] = [start, start.saturating_add(span), step]
            .map(|bound| if self.chance(25) { format!("same.<int>({bound})") } else { bound.to_string() });
        if step == 1 { format!("from {start} to {end}") } else { format!("from {start} to {end} by {by}") }
    }

    fn counted(&mut self, iterations: u32, depth: u32) -> String {
        let range = match self.place(0, |ty| matches!(ty, Ty::Int(..) | Ty::Collection(_))) {
            Some((place, Ty::Int(..))) if self.chance(30) => format!("from -1 to min.({place}, {iterations})"),
            Some((place, Ty::Collection(_))) if iterations >= TYPICAL_COUNT / 2 => format!("from 0 to {place}.count"),
            _ => self.counter_range(iterations),
        };
        format!("for {} {range} do {{\n{}}};\n", self.declare(&INT, false), self.body(iterations, depth))
    }

    fn conditional(&mut self, iterations: u32, depth: u32) -> String {
        let counter = self.declare(&INT, false);
        let extra = if self.chance(30) { format!(" && {}", self.detached(|g| g.condition(1))) } else { String::new() };
        let body = format!("do {{\n{counter} += 1;\n{}}}", self.body(iterations, depth));
        let repetition = match self.below(4) {
            0 => format!("until {counter} >= {iterations} {body}"),
            1 => format!("{body} while {counter} < {iterations}{extra}"),
            _ => format!("while {counter} < {iterations}{extra} {body}"),
        };
        format!("let var {counter} = 0;\n{repetition};\n")
    }

    fn traversal(&mut self, depth: u32) -> Option<String> {
        let (place, ty) = self.place(0, |ty| matches!(ty, Ty::Str | Ty::Collection(_)))?;
        let name = self.fresh("t");
        let mut text = format!("let {name}: {ty} = {place};\n");
        let (binding, is_keyed) = match &ty {
            Ty::Collection(list) if list.kind == Kind::List => (self.binding(&list.item, 0), false),
            Ty::Collection(set) if set.kind == Kind::Set => (self.binding(&set.key, 0), true),
            Ty::Collection(map) => {
                (format!("({}, {})", self.declare(&map.key, false), self.binding(&map.item, 0)), true)
            }
            _ => (self.declare(&Ty::Str, false), false),
        };
        // A loop that removes and adds keys would never run out of them.
        let mut limit = String::new();
        if is_keyed {
            let counter = self.fresh("t");
            text += &format!("let var {counter} = 0;\n");
            limit = format!("{counter} += 1; if {counter} > 30 then {{ break; }};\n");
        }
        Some(format!("{text}for {binding} of {name} do {{\n{limit}{}}};\n", self.body(TYPICAL_COUNT, depth)))
    }
}
