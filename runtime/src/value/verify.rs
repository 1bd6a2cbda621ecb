//! The checking mode's test that a value, at every depth, lies in the type that it is held as.

use counterpoint_frontend::types::TypeId;
use rustc_hash::FxHashSet;

use super::{Entries, Key, Site, Value};
use crate::{Failure, Outcome, Runtime};

impl Runtime<'_> {
    pub(crate) fn verify(&mut self, site: Site) -> Outcome<()> {
        let pins = self.heap.pin(site.base);
        let verified = self.verify_all(site);
        self.heap.unpin(pins);
        verified
    }

    fn verify_all(&mut self, root: Site) -> Outcome<()> {
        let mut seen = FxHashSet::default();
        let mut open: Vec<Entries> = Vec::new();
        let mut sites = vec![root];
        loop {
            while let Some(site) = sites.pop() {
                let value = self.read(site);
                let fresh = match value {
                    Value::Aggregate(aggregate) => {
                        seen.insert((aggregate.site.base, aggregate.fields.as_ptr() as usize))
                    }
                    Value::Collection(list) => seen.insert((list.identity(), std::ptr::from_ref(list.parts) as usize)),
                    Value::Function(..) => false,
                    scalar => {
                        self.verify_scalar(scalar, site.descriptor.ty)?;
                        false
                    }
                };
                if fresh {
                    open.extend(self.entries(value)?);
                }
            }
            let Some(entries) = open.last_mut() else { return Ok(()) };
            match entries.next_site() {
                Some((Key::Value(key), value)) => sites.extend([key, value]),
                Some((_, value)) => sites.push(value),
                None => drop(open.pop()),
            }
        }
    }

    fn verify_scalar(&mut self, value: Value, ty: TypeId) -> Outcome<()> {
        if self.scalar_member(value, ty).is_some() {
            return Ok(());
        }
        let (value, ty) = (self.excerpt(value)?, self.schema.types.display(ty, &self.schema.names));
        Err(Failure::internal(&format!("a place of type `{ty}` holds {value}")))
    }
}
