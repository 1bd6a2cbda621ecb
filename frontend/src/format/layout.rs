//! Breaks a stream of pieces into lines, in linear time. It knows nothing of the language.

const WIDTH: usize = 100;
const TAB_WIDTH: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Piece<'t> {
    Text(&'t str),
    /// A comment at the end of a line. It takes up no width, and nothing may follow it on its line.
    LineComment(&'t str),
    /// Text only in a group that is broken.
    IfBroken(&'t str),
    Space,
    /// A line end if the group is broken; else a space.
    Line,
    /// A line end if the group is broken; else nothing.
    SoftLine,
    /// A line end if the text up to the next break does not fit; else a space.
    FillLine,
    /// A line end, which breaks every group around it.
    HardLine,
    /// As `HardLine`, with an empty line.
    BlankLine,
    /// Starts a group, which is broken unless all of it fits on the line.
    Begin,
    End,
    Indent,
    Dedent,
}

pub(super) fn lay_out(pieces: &[Piece<'_>]) -> String {
    let widths = widths(pieces);
    let mut page = Page::default();
    let mut broken = vec![true];
    for (&piece, &width) in pieces.iter().zip(&widths) {
        let in_broken = broken.last() == Some(&true);
        match piece {
            Piece::Text(text) => page.write(text),
            Piece::IfBroken(text) if in_broken => page.write(text),
            Piece::LineComment(text) => {
                page.write(text);
                page.gap = Gap::Continuation;
            }
            Piece::Line | Piece::SoftLine if in_broken => page.widen(Gap::Line),
            Piece::FillLine if in_broken && page.next_column() + 1 + width > WIDTH => page.widen(Gap::Line),
            Piece::FillLine if page.gap == Gap::Continuation => page.widen(Gap::Line),
            Piece::Space | Piece::Line | Piece::FillLine => page.widen(Gap::Space),
            Piece::HardLine => page.widen(Gap::Line),
            Piece::BlankLine => page.widen(Gap::BlankLine),
            Piece::Begin => broken.push(in_broken && page.next_column() + width > WIDTH),
            Piece::End => drop(broken.pop()),
            Piece::Indent => page.indent += 1,
            Piece::Dedent => page.indent -= 1,
            Piece::IfBroken(_) | Piece::SoftLine => {}
        }
    }
    if !page.text.is_empty() {
        page.text.push('\n');
    }
    page.text
}

/// For each `Begin`, the width of its unbroken group and of what must follow on the same line.
/// For each `FillLine`, the width up to the next break.
fn widths(pieces: &[Piece<'_>]) -> Vec<usize> {
    const TOO_WIDE: usize = WIDTH + 1;
    let mut widths = vec![0; pieces.len()];
    // Going backwards: the unbroken width of all that follows, and the width up to the next possible break.
    let (mut to_end, mut to_break) = (0, 0);
    let mut ends = Vec::new();
    for (piece, width) in pieces.iter().zip(&mut widths).rev() {
        match *piece {
            Piece::Text(text) => {
                let first_line = text.chars().take_while(|&character| character != '\n').count();
                let spans_lines = text.contains('\n');
                to_end += if spans_lines { TOO_WIDE } else { first_line };
                to_break = first_line + if spans_lines { 0 } else { to_break };
            }
            Piece::Space => (to_end, to_break) = (to_end + 1, to_break + 1),
            Piece::IfBroken(text) => to_break += text.len(),
            Piece::Line | Piece::FillLine => (*width, to_end, to_break) = (to_break, to_end + 1, 0),
            Piece::SoftLine => to_break = 0,
            Piece::HardLine | Piece::BlankLine | Piece::LineComment(_) => (to_end, to_break) = (to_end + TOO_WIDE, 0),
            Piece::End => ends.push((to_end, to_break)),
            Piece::Begin => *width = ends.pop().map_or(0, |(after, trailing)| to_end - after + trailing),
            Piece::Indent | Piece::Dedent => {}
        }
    }
    widths
}

/// What is owed before the next text. Of several gaps in a row the widest counts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Space,
    /// A line end that only a comment forces; the next line is indented once more.
    Continuation,
    Line,
    BlankLine,
}

#[derive(Default)]
struct Page {
    text: String,
    column: usize,
    indent: usize,
    gap: Gap,
}

impl Page {
    fn widen(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    fn tabs(&self) -> usize {
        self.indent + usize::from(self.gap == Gap::Continuation)
    }

    fn next_column(&self) -> usize {
        match self.gap {
            _ if self.text.is_empty() => 0,
            Gap::None => self.column,
            Gap::Space => self.column + 1,
            _ => self.tabs() * TAB_WIDTH,
        }
    }

    fn write(&mut self, text: &str) {
        self.column = match text.rsplit_once('\n') {
            Some((_, last_line)) => last_line.chars().count(),
            None => self.next_column() + text.chars().count(),
        };
        match self.gap {
            _ if self.text.is_empty() => {}
            Gap::None => {}
            Gap::Space => self.text.push(' '),
            gap => {
                self.text.push_str(if gap == Gap::BlankLine { "\n\n" } else { "\n" });
                let tabs = self.tabs();
                self.text.extend(std::iter::repeat_n('\t', tabs));
            }
        }
        self.text.push_str(text);
        self.gap = Gap::None;
    }
}
