//! Says where two values that are not `==` first differ, for the hint of a failed assertion.

use counterpoint_frontend::name::Name;
use smallvec::SmallVec;

use super::compare::{Sameness, compare_outsides};
use super::text_diff::{is_hidden, text_diff};
use super::visited::Visited;
use super::{Entries, Store, Style, Value};
use crate::Outcome;
use crate::heap::TryPush;

/// Values whose text is at most this long are also shown whole.
const SHORT_BYTES: usize = 60;
/// Of a longer path, only this many steps at each end are shown.
const PATH_END_STEPS: usize = 8;

/// The way from a container to one of its values.
#[derive(Clone, Copy)]
enum PathStep {
    Index(usize),
    Name(Name),
    Key(Value),
    Element(Value),
}

/// Two containers of one style that are being walked side by side.
struct Level {
    left: Entries,
    right: Entries,
    counts: [usize; 2],
    /// To the pair of values that is being compared, once there is one.
    step: Option<PathStep>,
}

type Levels = SmallVec<[Level; 4]>;

impl Store<'_> {
    pub(crate) fn describe_sides(&mut self, left: Value, right: Value) -> Outcome<String> {
        Ok(format!("The left side is {}, and the right side is {}.", self.excerpt(left)?, self.excerpt(right)?))
    }

    /// May allocate.
    pub(crate) fn describe_difference(&mut self, left: Value, right: Value) -> Outcome<String> {
        // The assertion must fail as itself, even if there is no memory left to explain it.
        let place = self.with_pinned(left, |this| this.with_pinned(right, |this| this.describe_place(left, right)));
        let Ok(Some(place)) = place else { return self.describe_sides(left, right) };
        Ok(if self.is_short(left)? && self.is_short(right)? {
            format!("{}\n{place}", self.describe_sides(left, right)?)
        } else {
            place
        })
    }

    fn is_short(&mut self, value: Value) -> Outcome<bool> {
        Ok(self.start_of(value, SHORT_BYTES)?.len() <= SHORT_BYTES)
    }

    /// `None` if there is no more to say than what the sides are.
    fn describe_place(&mut self, left: Value, right: Value) -> Outcome<Option<String>> {
        let mut levels = Levels::new();
        let Some((left, right)) = self.first_difference(left, right, &mut levels)? else { return Ok(None) };
        let path = self.path(&levels)?;
        let lead =
            if path.is_empty() { "The sides differ".to_owned() } else { format!("The sides first differ at `{path}`") };
        if let (Value::Text(a), Value::Text(b)) = (left, right)
            && ([a, b].iter().any(|text| text.as_str().contains(|character| character == '\n' || is_hidden(character)))
                || !self.is_short(left)?
                || !self.is_short(right)?)
        {
            let joint = if path.is_empty() { "" } else { "," };
            return Ok(Some(format!("{lead}{joint} {}", text_diff(a.as_str(), b.as_str()))));
        }
        let Some(level) = levels.last() else { return Ok(None) };
        let (side, only) = match (left, right) {
            (only, Value::Void) => ("left", only),
            (Value::Void, only) => ("right", only),
            _ => {
                let (left, right) = (self.excerpt(left)?, self.excerpt(right)?);
                return Ok(Some(format!("{lead}: the left has {left}, and the right has {right}.")));
            }
        };
        let what = match level.step {
            Some(PathStep::Element(element)) => format!("the element {}", self.excerpt(element)?),
            _ => format!("an entry there, {}", self.excerpt(only)?),
        };
        let [left, right] = level.counts;
        let counts = if left == right { String::new() } else { format!(" The counts are {left} and {right}.") };
        Ok(Some(format!("{lead}: only the {side} has {what}.{counts}")))
    }

    /// The first pair that differs other than in its contents, with void for a missing entry. `levels` is left as the way there.
    fn first_difference(&mut self, a: Value, b: Value, levels: &mut Levels) -> Outcome<Option<(Value, Value)>> {
        let mut visited = Visited::default();
        let mut pair = (a, b);
        loop {
            let (a, b) = pair;
            match compare_outsides(a, b, Sameness::Equal) {
                Some(true) => {}
                Some(false) => return Ok(Some(pair)),
                None if !visited.enter([a, b], a.breadth().max(b.breadth()), levels.len())? => {}
                None => {
                    let (Some(left), Some(right)) = (self.all_entries(a)?, self.all_entries(b)?) else {
                        return Ok(Some(pair));
                    };
                    if left.style() == right.style() {
                        let counts = [left, right].map(|entries| self.count_entries(entries));
                        levels.try_push(Level { left, right, counts, step: None })?;
                    } else if !self.equal(a, b)? {
                        return Ok(Some(pair));
                    }
                }
            }
            pair = loop {
                let Some(level) = levels.last_mut() else { return Ok(None) };
                match self.advance(level)? {
                    Some(pair) => break pair,
                    None => _ = levels.pop(),
                }
            };
        }
    }

    /// The next pair to compare: those of the left's entries in order, and then one that only the right has.
    fn advance(&mut self, level: &mut Level) -> Outcome<Option<(Value, Value)>> {
        let style = level.left.style();
        if style == Style::Sequence {
            level.step = Some(PathStep::Index(if let Some(PathStep::Index(last)) = level.step { last + 1 } else { 0 }));
            let [a, b] = [&mut level.left, &mut level.right].map(|side| self.next_entry(side).map(|(_, item)| item));
            return Ok(a.or(b).map(|_| (a.unwrap_or(Value::Void), b.unwrap_or(Value::Void))));
        }
        let step_to = |key| match (style, key) {
            (Style::Named, Value::Atom(name)) => PathStep::Name(name),
            (Style::Set, _) => PathStep::Element(key),
            _ => PathStep::Key(key),
        };
        if let Some((key, position, value)) = self.next_pair(&mut level.left) {
            level.step = Some(step_to(key));
            return Ok(Some((value, self.look_up(&level.right, key, position)?)));
        }
        while level.counts[0] < level.counts[1]
            && let Some((key, position, value)) = self.next_pair(&mut level.right)
        {
            if matches!(self.look_up(&level.left, key, position)?, Value::Void) {
                level.step = Some(step_to(key));
                return Ok(Some((Value::Void, value)));
            }
        }
        Ok(None)
    }

    /// Such as `[150].name`.
    fn path(&mut self, levels: &[Level]) -> Outcome<String> {
        let left_out = PATH_END_STEPS..levels.len().saturating_sub(PATH_END_STEPS);
        let mut path = String::new();
        for (depth, level) in levels.iter().enumerate() {
            match level.step {
                _ if left_out.len() > 1 && left_out.contains(&depth) => {
                    if depth == left_out.start {
                        path += &format!(" … {} more steps … ", left_out.len());
                    }
                }
                Some(PathStep::Index(index)) => path += &format!("[{index}]"),
                Some(PathStep::Name(name)) => path += &self.excerpt(Value::Atom(name))?,
                Some(PathStep::Key(key)) => path += &format!("[{}]", self.excerpt(key)?),
                Some(PathStep::Element(_)) | None => {}
            }
        }
        Ok(path)
    }
}
