//! What goes a word or a block at a time, against what Rust's own strings do a byte at a time.

use super::{Case, Piece, Text, decimal_length};
use crate::heap::{Heap, HeapOptions};

/// Few letters, so that matches and near misses are common.
const ALPHABET: [&str; 11] = ["a", "a", "a", "Z", " ", "\x7f", "\0", "\n", "\r", "é", "\u{2003}"];

fn random_text(random: &mut fastrand::Rng, most: usize) -> String {
    let letters = random.usize(1..=ALPHABET.len());
    (0..random.usize(..=most)).map(|_| ALPHABET[random.usize(..letters)]).collect()
}

/// A string, with the words that hold it. Other text follows the piece, which is the same as the string.
struct Sample {
    own: Vec<u64>,
    followed: Vec<u64>,
}

impl Sample {
    fn new(text: &str, after: &str) -> Self {
        Self { own: Text::outside_heap(text), followed: Text::outside_heap(&format!("{text}{after}")) }
    }

    fn text(&self) -> Text {
        // SAFETY: the words hold a string.
        unsafe { Text::at(self.own.as_ptr() as u64) }
    }

    fn piece(&self) -> Piece<'_> {
        // SAFETY: as above.
        unsafe { Text::at(self.followed.as_ptr() as u64) }.piece().part(0..self.text().count()).unwrap()
    }
}

#[test]
fn comparing_and_searching_ignore_what_follows_the_text() {
    let random = &mut fastrand::Rng::with_seed(1);
    for round in 0..20_000 {
        let (a, b) = (random_text(random, [9, 40, 300][round % 3]), random_text(random, [1, 3, 9, 40][round % 4]));
        let samples = [&a, &b].map(|text| Sample::new(text, &random_text(random, 20)));
        let ([x, y], [p, q]) = (samples.each_ref().map(Sample::text), samples.each_ref().map(Sample::piece));
        assert_eq!((x.equals(y), p.equals(q), x.compare(y)), (a == b, a == b, a.cmp(&b)), "{a:?} {b:?}");
        assert_eq!(x.hash() == y.hash(), a == b, "{a:?} {b:?}");
        assert_eq!((p.has_prefix(q), p.has_suffix(q), p.search(q)), (a.starts_with(&b), a.ends_with(&b), a.find(&b)));
        assert!(p.word_pieces().map(Piece::as_str).eq(a.split_whitespace()), "{a:?}");
        assert_eq!(p.is_printable_ascii(), a.bytes().all(|byte| matches!(byte, b' '..=b'~')), "{a:?}");
        assert_eq!(p.trimmed().as_str(), a.trim());
        assert!(p.line_pieces().map(Piece::as_str).eq(a.replace("\r\n", "\n").replace('\r', "\n").lines()), "{a:?}");
        assert_eq!(p.changes_in(Case::Upper), a.is_ascii().then(|| a.contains('a')));
        assert!(p.pieces_between_bytes(b' ').map(Piece::as_str).eq(a.split(' ')), "{a:?}");
        if !b.is_empty() {
            assert!(p.pieces_between(q).map(Piece::as_str).eq(a.split(&b)), "{a:?} {b:?}");
            assert_eq!(p.count_of(q), a.matches(&b).count());
        }
    }
}

#[test]
fn written_strings_have_their_bytes_and_a_padded_head() {
    let (random, mut heap) = (&mut fastrand::Rng::with_seed(2), Heap::new(HeapOptions::default()).unwrap());
    let ascii: String = (0..128).map(char::from).collect();
    for round in 0..2000 {
        let text = if round == 0 { ascii.clone() } else { random_text(random, [2, 9, 70][round % 3]) };
        let (sample, number) = (Sample::new(&text, "following"), random.i64(..) >> random.u32(..64));
        let made = [
            (heap.piece_text(sample.piece()), text.clone()),
            (heap.build_text(text.len(), |writer| writer.push_piece(sample.piece())), text.clone()),
            (heap.build_text(text.len(), |to| to.push_in_case(sample.piece(), Case::Lower)), text.to_ascii_lowercase()),
            (heap.build_text(text.len(), |to| to.push_in_case(sample.piece(), Case::Upper)), text.to_ascii_uppercase()),
            (heap.build_text(text.len() * (round % 20), |to| to.fill(sample.piece())), text.repeat(round % 20)),
            (heap.build_text(text.len(), |to| to.push_copies(b'x', text.len())), "x".repeat(text.len())),
            (
                heap.append_text(sample.text(), decimal_length(number), |to| to.push_int(number)),
                format!("{text}{number}"),
            ),
        ];
        for (text, expected) in made {
            let (text, plain) = (text.ok().unwrap(), Sample::new(&expected, ""));
            assert_eq!((text.as_str(), text.head()), (&*expected, plain.piece().head()));
        }
    }
}
