//! Strings and closures that live outside the heap, for as long as the runtime does.

use std::collections::BTreeMap;
use std::ops::Range;

use counterpoint_frontend::name::{Name, Names};
use counterpoint_ir::ssa::FuncId;
use cranelift_entity::{EntityRef, SecondaryMap};

use super::Text;

pub struct Statics {
    /// Addresses by the index of the name, or zero.
    texts: Vec<u64>,
    closures: SecondaryMap<FuncId, u64>,
    /// The objects behind those addresses.
    storage: BTreeMap<u64, Vec<u64>>,
}

impl Statics {
    pub fn new() -> Self {
        Self { texts: Vec::new(), closures: SecondaryMap::new(), storage: BTreeMap::new() }
    }

    #[inline]
    pub fn text(&mut self, name: Name, names: &Names) -> Text {
        let address = match self.texts.get(name.index()) {
            Some(&known) if known != 0 => known,
            _ => self.add_text(name, names.text(name)),
        };
        // SAFETY: these strings last as long as the runtime.
        unsafe { Text::at(address) }
    }

    #[cold]
    fn add_text(&mut self, name: Name, text: &str) -> u64 {
        let address = Text::tiny(text).map_or_else(|| self.keep(Text::outside_heap(text)), Text::address);
        self.texts.resize(self.texts.len().max(name.index() + 1), 0);
        self.texts[name.index()] = address;
        address
    }

    pub fn closure(&mut self, function: FuncId) -> u64 {
        if self.closures[function] == 0 {
            self.closures[function] = self.keep(vec![function.index() as u64, 0]);
        }
        self.closures[function]
    }

    /// The static data that an address may lie in.
    pub fn extents_near(&self, address: u64) -> impl Iterator<Item = Range<u64>> {
        fn extent<T>(items: &[T]) -> Range<u64> {
            items.as_ptr() as u64..items.as_ptr_range().end as u64
        }
        let nearest = self.storage.range(..=address).next_back().map(|(_, words)| extent(words));
        Text::tiny_extents().into_iter().chain(nearest)
    }

    fn keep(&mut self, mut words: Vec<u64>) -> u64 {
        let address = words.as_mut_ptr() as u64;
        self.storage.insert(address, words);
        address
    }
}
