//! Strings and closures that live outside the heap, for as long as the runtime does.

use std::collections::BTreeMap;
use std::ops::Range;

use counterpoint_frontend::name::{Name, Names};
use counterpoint_ir::ssa::FuncId;
use cranelift_entity::{EntityRef, SecondaryMap};

use super::Text;

/// A chunk has at least this many words for each one before it, so that a short script touches little memory.
const CHUNK_WORDS: usize = 256;

pub struct Statics {
    /// Addresses by the index of the name, or zero.
    texts: Vec<u64>,
    /// The text forms of atoms, by the index of the name.
    atoms: Vec<Option<Text>>,
    closures: SecondaryMap<FuncId, u64>,
    /// The chunks that hold the objects behind those addresses.
    chunks: BTreeMap<u64, Vec<u64>>,
    /// The addresses in the newest chunk that are still unused.
    free: Range<u64>,
}

impl Statics {
    pub fn new() -> Self {
        Self {
            texts: Vec::new(),
            atoms: Vec::new(),
            closures: SecondaryMap::new(),
            chunks: BTreeMap::new(),
            free: 0..0,
        }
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
        let address = self.keep_text(text).address();
        self.texts.resize(self.texts.len().max(name.index() + 1), 0);
        self.texts[name.index()] = address;
        address
    }

    #[inline]
    pub fn atom_text(&self, atom: Name) -> Option<Text> {
        *self.atoms.get(atom.index())?
    }

    pub fn add_atom_text(&mut self, atom: Name, text: &str) -> Text {
        let text = self.keep_text(text);
        self.atoms.resize(self.atoms.len().max(atom.index() + 1), None);
        *self.atoms[atom.index()].insert(text)
    }

    fn keep_text(&mut self, text: &str) -> Text {
        // SAFETY: the words are new, zero, and as many as the text needs.
        let place = || unsafe { Text::place(self.allocate(Text::words_outside_heap(text)), text) };
        Text::tiny(text).unwrap_or_else(place)
    }

    pub fn closure(&mut self, function: FuncId) -> u64 {
        if self.closures[function] == 0 {
            self.closures[function] = self.allocate(2);
            // SAFETY: the word is new.
            unsafe { (self.closures[function] as *mut u64).write(function.index() as u64) };
        }
        self.closures[function]
    }

    /// The static data that an address may lie in.
    pub fn extents_near(&self, address: u64) -> impl Iterator<Item = Range<u64>> {
        fn extent<T>(items: &[T]) -> Range<u64> {
            items.as_ptr() as u64..items.as_ptr_range().end as u64
        }
        let nearest = self.chunks.range(..=address).next_back().map(|(_, words)| extent(words));
        Text::tiny_extents().into_iter().chain(nearest)
    }

    /// The address of this many words, which are zero.
    fn allocate(&mut self, words: usize) -> u64 {
        let bytes = (words * size_of::<u64>()) as u64;
        if bytes > self.free.end - self.free.start {
            let mut chunk = vec![0; words.max(CHUNK_WORDS * (self.chunks.len() + 1))];
            let Range { start, end } = chunk.as_mut_ptr_range();
            self.free = start as u64..end as u64;
            self.chunks.insert(self.free.start, chunk);
        }
        self.free.start += bytes;
        self.free.start - bytes
    }
}
