//! Destructuring patterns.

use super::Generator;
use super::ty::{Entry, Ty};

impl Generator {
    /// A name or a pattern that takes any value of `ty`. It declares the names that it binds.
    pub fn binding(&mut self, ty: &Ty, depth: u32) -> String {
        match ty {
            Ty::Tuple(entries) if self.chance(70) => {
                let taken = &entries[..1 + self.below(entries.len())];
                let items: Vec<_> = taken.iter().map(|entry| self.entry_binding(entry, depth)).collect();
                format!("[{}]", items.join(", "))
            }
            Ty::Record(entries) if self.chance(70) => {
                let mut taken = entries.clone();
                self.random.shuffle(&mut taken);
                taken.truncate(1 + self.below(entries.len()));
                let property = |entry: &Entry| format!("{}= {}", entry.key, self.entry_binding(entry, depth));
                format!("({})", taken.iter().map(property).collect::<Vec<_>>().join(", "))
            }
            _ => self.declare(ty, false),
        }
    }

    /// A list may be of any length, so its first item only now and then goes without a default.
    pub fn list_pattern(&mut self, item: &Ty, depth: u32) -> String {
        let required = usize::from(self.risky());
        let entry = |position| Entry { key: "", ty: item.clone(), optional: position >= required };
        let items = (0..1 + self.below(3)).map(|position| self.entry_binding(&entry(position), depth));
        format!("[{}]", items.collect::<Vec<_>>().join(", "))
    }

    fn entry_binding(&mut self, entry: &Entry, depth: u32) -> String {
        // Written first, so that it sees the names before it and not its own.
        let default = entry.optional.then(|| self.detached(|g| g.value(&entry.ty, depth)));
        let binding = self.binding(&entry.ty, depth);
        match default {
            Some(default) => format!("{binding} ?= {default}"),
            None => binding,
        }
    }
}
