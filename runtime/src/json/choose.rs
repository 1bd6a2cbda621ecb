//! Picks the member of a union that an array or object is read as, by looking ahead and, failing that, by trial.

use std::cell::Cell;
use std::cmp::Reverse;

use jiter::Peek;
use smallvec::{SmallVec, smallvec};

use super::plan::{Container, Contents, Plan};
use super::problem::{Reading, Step};
use super::read::{Reader, missing_key};
use crate::value::Site;

type Members = &'static [Container];

impl Reader<'_, '_, '_> {
    #[inline(never)]
    pub fn one_of(&mut self, plan: &'static Plan, members: Members, site: Site, peek: Peek) -> Reading<()> {
        let start = self.json.clone();
        if let Some(tag) = self.runtime.cases(plan).tag.as_deref().filter(|_| peek == Peek::Object) {
            let member = self.by_tag(members, tag)?;
            self.json = start;
            return self.container(member, site, peek);
        }
        let key = (start.current_index(), std::ptr::from_ref(plan));
        let order = match self.choices.get(&key) {
            Some(known) => known.iter().copied().collect(),
            None => self.by_entries_kept(members, peek)?,
        };
        let mut likeliest = None;
        for position in order {
            self.json = start.clone();
            match self.container(&members[position], site, peek) {
                Err(problem) if problem.is_misfit() => likeliest = likeliest.or(Some(problem)),
                outcome => {
                    self.choices.insert(key, Some(position));
                    return outcome;
                }
            }
            site.clear(&self.runtime.heap);
        }
        self.choices.insert(key, None);
        self.json = start;
        self.skip(peek)?;
        Err(likeliest.unwrap_or_else(|| self.misfit(plan.descriptor.ty, key.0)))
    }

    /// Reads ahead as far as the tag of a record.
    #[inline(never)]
    fn by_tag(&mut self, members: Members, tag: &str) -> Reading<&'static Container> {
        let start = self.json.current_index();
        let mut next = self.json.known_object()?;
        while next.ok_or_else(|| missing_key(tag, start))? != tag {
            self.skip_next()?;
            next = self.json.next_key()?;
        }
        let peek = self.json.peek()?;
        let before = self.json.clone();
        let tags = members.iter().filter_map(|member| match &member.contents {
            Contents::Record(record) => Some((member, record.named(tag)?.ty)),
            _ => None,
        });
        for (member, ty) in tags.clone() {
            self.json = before.clone();
            if self.fits(ty, peek)? {
                return Ok(member);
            }
        }
        let any_tag = self.runtime.schema.types.union(tags.map(|(_, ty)| ty));
        Err(self.misfit(any_tag, before.current_index()).within(Step::Key(tag.to_owned())))
    }

    /// The members in the order to try them: those that keep the most entries first, and of those the most exact.
    #[inline(never)]
    fn by_entries_kept(&mut self, members: Members, peek: Peek) -> Reading<SmallVec<[usize; 4]>> {
        let mut kept: SmallVec<[usize; 4]> = smallvec![0; members.len()];
        let mut tally = |key: Option<&str>, position: usize| {
            for (kept, member) in kept.iter_mut().zip(members) {
                *kept += usize::from(match &member.contents {
                    Contents::Record(record) => key.is_some_and(|key| record.find(key, &Cell::new(0)).is_some()),
                    Contents::Tuple(tuple) => position < tuple.fields.len(),
                    Contents::List(_) | Contents::Table { .. } => true,
                });
            }
        };
        if peek == Peek::Object {
            self.each_key(|_, key| tally(Some(key), 0), |this, ()| this.skip_next())?;
        } else {
            (0..self.each_item(|this, _, peek| this.skip(peek))?).for_each(|position| tally(None, position));
        }
        let breadth = |member: &Container| match &member.contents {
            Contents::Record(fields) | Contents::Tuple(fields) => fields.fields.len(),
            Contents::List(_) | Contents::Table { .. } => usize::MAX,
        };
        let mut order: SmallVec<[usize; 4]> = (0..members.len()).collect();
        order.sort_by_key(|&position| (Reverse(kept[position]), breadth(&members[position])));
        Ok(order)
    }
}
