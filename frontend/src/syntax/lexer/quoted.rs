//! Finds the ends of strings, templates and quoted names.

use memchr::{memchr, memchr2};

use super::{Kind, Lexer, OpenTemplate};

impl Lexer<'_> {
    pub(super) fn string_or_template(&mut self, quote: u8) -> Kind {
        let start = self.at;
        if self.byte(1) == quote && self.byte(2) == quote {
            self.at += 3;
            return self.template_text(OpenTemplate { start, quote, braces: 0 }, Kind::TemplateHead, Kind::Template);
        }
        let bytes = self.text.as_bytes();
        let mut at = start + 1;
        while let Some(found) = bytes.get(at..).and_then(|rest| memchr2(quote, b'\\', rest)) {
            if bytes[at + found] == quote {
                self.at = at + found + 1;
                return Kind::String;
            }
            at += found + 2;
        }
        self.unfinished(start, 1, "string", &self.text[start..=start])
    }

    pub(super) fn quoted_name(&mut self) -> Kind {
        match memchr(b'`', &self.text.as_bytes()[self.at + 1..]) {
            Some(length) => {
                self.at += length + 2;
                Kind::Name
            }
            None => self.unfinished(self.at, 1, "quoted name", "`"),
        }
    }

    /// A brace, or the `}}` that goes back into a template.
    pub(super) fn brace(&mut self, brace: u8) -> Kind {
        let doubled = brace == b'}' && self.byte(1) == b'}';
        if let Some(template) = self.templates.pop_if(|template| doubled && template.braces == 0) {
            self.at += 2;
            return self.template_text(template, Kind::TemplateMiddle, Kind::TemplateTail);
        }
        self.at += 1;
        let (kind, change) = if brace == b'{' { (Kind::OpenBrace, 1) } else { (Kind::CloseBrace, -1) };
        if let Some(template) = self.templates.last_mut() {
            template.braces = template.braces.saturating_add_signed(change);
        }
        kind
    }

    /// Reads on to `{{`, which makes the token `open`, or to the closing quotes, which make it `closed`.
    fn template_text(&mut self, template: OpenTemplate, open: Kind, closed: Kind) -> Kind {
        let quote = template.quote;
        while let Some(found) = memchr2(quote, b'{', self.rest().as_bytes()) {
            self.at += found;
            if self.rest().starts_with("{{") {
                self.at += 2;
                self.templates.push(template);
                return open;
            }
            if self.rest().as_bytes().starts_with(&[quote; 3]) {
                // Of a longer run of quotes the last three close, so the text may end in one.
                self.skip_while(|byte| byte == quote);
                return closed;
            }
            self.at += 1;
        }
        self.unfinished(template.start, 3, "template", &self.text[template.start..template.start + 3])
    }
}
