//! The layout of items between brackets: all on one line, or one to a line with a final comma.

use super::layout::Piece;
use super::printer::Printer;

impl<'t> Printer<'t> {
    pub(super) fn list<T>(&mut self, items: &[T], item: impl Fn(&mut Self, &T)) {
        self.group(|p| p.ungrouped_list(items, Piece::Line, false, item));
    }

    /// A list with `gap` between items, broken with the group around it. `lone_comma` keeps `(a,)` from being a group.
    pub(super) fn ungrouped_list<T>(
        &mut self,
        items: &[T],
        gap: Piece<'t>,
        lone_comma: bool,
        item: impl Fn(&mut Self, &T),
    ) {
        if items.is_empty() {
            return self.hugged_list(items, item);
        }
        let needs_comma = lone_comma && items.len() == 1 && self.at("(");
        let closer = self.open_bracket();
        self.indented(|p| {
            p.push(Piece::SoftLine);
            p.commas(items, gap, item);
            p.separator(if needs_comma { Piece::Text(",") } else { Piece::IfBroken(",") });
        });
        self.close_bracket(Piece::SoftLine, closer);
    }

    /// A list that is never broken itself, though its items may be.
    pub(super) fn hugged_list<T>(&mut self, items: &[T], item: impl Fn(&mut Self, &T)) {
        let closer = self.open_bracket();
        self.commas(items, Piece::Space, item);
        self.indented(Self::place_comments);
        self.token(closer);
    }

    pub(super) fn commas<T>(&mut self, items: &[T], gap: Piece<'t>, item: impl Fn(&mut Self, &T)) {
        for (index, each) in items.iter().enumerate() {
            if index > 0 {
                self.separator(Piece::Text(","));
                self.push(gap);
            }
            item(self, each);
        }
    }
}
