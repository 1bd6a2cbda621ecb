//! Strings and closures that live outside the heap, for as long as the runtime does.

use std::collections::BTreeMap;
use std::ops::Range;

use counterpoint_frontend::name::{Name, Names};
use counterpoint_ir::ssa::FuncId;
use cranelift_entity::{EntityRef, SecondaryMap};

use super::Text;
use super::text::Header;

const ASCII_COUNT: usize = 128;

static ASCII: [u8; ASCII_COUNT] = {
    let (mut bytes, mut byte) = ([0; ASCII_COUNT], 0);
    while byte < ASCII_COUNT {
        bytes[byte] = byte as u8;
        byte += 1;
    }
    bytes
};

pub struct Statics {
    /// The strings of one byte, and then the empty one.
    tiny: Vec<Header>,
    /// Addresses by the index of the name, or zero.
    texts: Vec<u64>,
    closures: SecondaryMap<FuncId, u64>,
    /// The objects behind those addresses.
    storage: BTreeMap<u64, Vec<u64>>,
}

impl Statics {
    pub fn new() -> Self {
        let one_byte = ASCII.iter().map(|byte| Header::new(byte, 1));
        let tiny = one_byte.chain([Header::new(ASCII.as_ptr(), 0)]).collect();
        Self { tiny, texts: Vec::new(), closures: SecondaryMap::new(), storage: BTreeMap::new() }
    }

    /// The string of this text, if it has at most one byte.
    #[inline(always)]
    pub fn tiny_text(&self, text: &str) -> Option<Text> {
        let position = match *text.as_bytes() {
            [] => ASCII_COUNT,
            [byte] => byte.into(),
            _ => return None,
        };
        // SAFETY: these strings last as long as the runtime.
        Some(unsafe { Text::at(&raw const self.tiny[position] as u64) })
    }

    #[inline]
    pub fn text(&mut self, name: Name, names: &Names) -> Text {
        let address = match self.texts.get(name.index()) {
            Some(&known) if known != 0 => known,
            _ => self.add_text(name, names.text(name)),
        };
        // SAFETY: as above.
        unsafe { Text::at(address) }
    }

    #[cold]
    fn add_text(&mut self, name: Name, text: &str) -> u64 {
        let address = self.tiny_text(text).map(Text::address).unwrap_or_else(|| {
            let header = self.keep(vec![0; (size_of::<Header>() + text.len()).div_ceil(8)]) as *mut Header;
            // SAFETY: the words are aligned, and have room for the header and the bytes.
            unsafe {
                let bytes = header.add(1).cast::<u8>();
                bytes.copy_from_nonoverlapping(text.as_ptr(), text.len());
                header.write(Header::new(bytes, text.len()));
            }
            header as u64
        });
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
        [extent(&self.tiny), extent(&ASCII)].into_iter().chain(nearest)
    }

    fn keep(&mut self, mut words: Vec<u64>) -> u64 {
        let address = words.as_mut_ptr() as u64;
        self.storage.insert(address, words);
        address
    }
}
