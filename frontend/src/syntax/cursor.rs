//! What is being typed at a cursor, read from the tokens before it.
//!
//! Such code seldom parses, so this also gives ways to finish it, with a placeholder for the word at the cursor:
//!
//! ```text
//! if abs.(point.▏             if abs.(point._x) then {};
//! ```

use super::lexer::is_word_byte;
use super::text::{comments, tokens, unquoted};
use super::token::{Kind, Token};

/// Stands for the word at the cursor.
pub(crate) const PLACEHOLDER: &str = "_x";

pub(crate) struct Cursor<'t> {
    text: &'t str,
    offset: usize,
    /// Where the word, or the part of a path, that is being typed starts.
    pub start: usize,
    pub typing: Typing<'t>,
    /// From the outermost in.
    open: Vec<Open<'t>>,
}

/// What kind of thing is being typed.
#[derive(PartialEq)]
pub(crate) enum Typing<'t> {
    /// In a comment, a string or a number, or where a new name is declared.
    Free,
    /// In the path of an import, after this much of it, which is empty or ends in `/`.
    ImportPath(&'t str),
    /// Among the names of an import. `path` has its quotes.
    ImportName {
        path: &'t str,
        listed: Vec<&'t str>,
    },
    AfterDot {
        base: &'t str,
    },
    /// At the start of an argument, where a label may stand too.
    Argument,
    Name,
}

/// A call whose closing parenthesis is still to come.
#[derive(Clone, PartialEq)]
pub(crate) struct OpenCall<'t> {
    pub callee_end: u32,
    /// Just after its `(`.
    pub arguments_start: usize,
    /// The label, if any, of each argument so far. The cursor is in the last.
    pub labels: Vec<Option<&'t str>>,
}

/// A construct that has begun, and not ended.
#[derive(PartialEq)]
enum Open<'t> {
    Call(OpenCall<'t>),
    Parenthesis,
    Square,
    /// Type arguments, or the type of a test or claim, with the end of what they follow.
    Angle(u32),
    Block,
    /// A set, or the cases of a `switch`.
    Braces,
    Map {
        in_key: bool,
    },
    /// The `{{` of a template that has these quotes.
    Hole(&'t str),
    Condition,
    LoopHeader,
    RangeStart,
    Subject,
    Case,
}

impl Open<'_> {
    fn ending(&self) -> [&str; 2] {
        let ending = match self {
            Self::Hole(quotes) => return ["}}", quotes],
            Self::Call(_) | Self::Parenthesis => ")",
            Self::Square => "]",
            Self::Angle(_) => ">",
            Self::Block => ";}",
            Self::Braces | Self::Map { in_key: false } => "}",
            Self::Map { in_key: true } => " -> 0}",
            Self::Condition => " then {}",
            Self::LoopHeader => " do {}",
            Self::RangeStart => " to 0",
            Self::Subject => " { case 0 -> 0 }",
            Self::Case => " -> 0",
        };
        [ending, ""]
    }

    fn is_closed_by(&self, closer: Kind) -> bool {
        match self {
            Self::Call(_) | Self::Parenthesis => closer == Kind::CloseParen,
            Self::Square => closer == Kind::CloseBracket,
            Self::Block | Self::Braces | Self::Map { .. } => closer == Kind::CloseBrace,
            Self::Hole(_) => closer == Kind::TemplateTail,
            Self::Angle(_) | Self::Condition | Self::LoopHeader | Self::RangeStart | Self::Subject | Self::Case => {
                false
            }
        }
    }
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str, offset: usize) -> Self {
        let offset = text.floor_char_boundary(offset);
        let mut tokens = tokens(&text[..offset]);
        tokens.retain(|token| token.start < token.end);
        let gap = tokens.last().map_or(0, |last| last.end as usize)..offset;
        let in_comment = comments(text, gap).any(|it| it.end == offset && !text[it].starts_with("%%"));

        let is_typed = |token: &mut Token| {
            token.end as usize == offset
                && (token.kind.is_word() || matches!(token.kind, Kind::Error | Kind::Integer | Kind::Decimal))
        };
        let typed = tokens.pop_if(is_typed);
        let mut start = typed.map_or(offset, |typed| typed.start as usize);
        let open = open_constructs(text, &tokens);
        let statement = tokens.rsplit(|token| matches!(token.kind, Kind::Semicolon | Kind::CloseBrace)).next();
        let statement = statement.unwrap_or_default();
        let is_from = |token: &Token| token.text(text) == "from" && open.is_empty();
        let typing = match (typed.map(|typed| (typed.kind, typed.text(text))), statement) {
            _ if in_comment => Typing::Free,
            (Some((Kind::Error, string)), [.., from]) if is_from(from) && string.starts_with(['"', '\'']) => {
                let folder = &string[1..string.rfind('/').map_or(1, |slash| slash + 1)];
                start += 1 + folder.len();
                Typing::ImportPath(folder)
            }
            (Some((Kind::Error, other)), _) if !other.starts_with('`') => Typing::Free,
            (_, [.., dot]) if dot.kind.is_dot() => {
                Typing::AfterDot { base: tokens.iter().nth_back(1).map_or("", |base| base.text(text)) }
            }
            (Some((Kind::Integer | Kind::Decimal, _)), _) => Typing::Free,
            (_, [.., last]) if matches!(last.kind, Kind::Let | Kind::Var | Kind::Function | Kind::Type | Kind::As) => {
                Typing::Free
            }
            (_, [from, path, import, names @ ..])
                if is_from(from) && path.kind == Kind::String && import.text(text) == "import" =>
            {
                let items = names.split(|token| token.kind == Kind::Comma).filter_map(<[Token]>::first);
                Typing::ImportName { path: path.text(text), listed: items.map(|it| unquoted(it.text(text))).collect() }
            }
            (_, [.., last])
                if matches!(last.kind, Kind::OpenParen | Kind::Comma) && matches!(open.last(), Some(Open::Call(_))) =>
            {
                Typing::Argument
            }
            _ => Typing::Name,
        };
        Self { text, offset, start, typing, open }
    }

    /// The innermost call that the cursor is in, unless it is in a block there.
    pub fn call(&self) -> Option<&OpenCall<'t>> {
        self.open.iter().rev().take_while(|&open| *open != Open::Block).find_map(|open| match open {
            Open::Call(call) => Some(call),
            _ => None,
        })
    }

    /// The text with [`PLACEHOLDER`] at [`Cursor::start`], finished in several ways. Each keeps less of what follows.
    pub fn finished(&self) -> Vec<String> {
        let before = &self.text[..self.start];
        let after = self.text[self.offset..].trim_start_matches(|c: char| c.is_ascii() && is_word_byte(c as u8));
        let close = |open: &[Open]| open.iter().rev().flat_map(Open::ending).chain([";"]).collect::<String>();
        let statement = self.open.rsplit(|open| *open == Open::Block).next().unwrap_or_default();
        let later_lines = after.find('\n').map_or("", |end| &after[end..]);
        let starts_declaration = |&(end, _): &(usize, &str)| {
            ["public ", "function ", "class ", "type ", "let ", "from "]
                .iter()
                .any(|it| after[end + 1..].starts_with(it))
        };
        let later_declarations =
            after.match_indices('\n').find(starts_declaration).map_or("", |(end, _)| &after[end..]);
        let mut texts: Vec<String> = [
            (String::new(), after),
            (close(statement), after),
            (close(statement), later_lines),
            (close(&self.open), later_declarations),
        ]
        .map(|(ending, rest)| format!("{before}{PLACEHOLDER}{ending}{rest}"))
        .into();
        texts.dedup();
        texts
    }
}

fn open_constructs<'t>(text: &'t str, tokens: &[Token]) -> Vec<Open<'t>> {
    let (mut open, mut instantiated) = (Vec::new(), None);
    for (position, token) in tokens.iter().enumerate() {
        let back = |distance| position.checked_sub(distance).map(|earlier| tokens[earlier]);
        let (last, next) = (back(1).map_or(Kind::Semicolon, |last| last.kind), tokens.get(position + 1));
        let is_labelled = next.is_some_and(|next| matches!(next.kind, Kind::Equal | Kind::Colon | Kind::QuestionColon));
        let (base_end, after_angle) = (back(2).map_or(0, |base| base.end), instantiated.take());
        let call =
            |callee_end| Open::Call(OpenCall { callee_end, arguments_start: token.end as usize, labels: vec![None] });
        match (token.kind, open.last_mut()) {
            (kind, Some(Open::Call(call)))
                if kind.is_word()
                    && (is_labelled && matches!(last, Kind::OpenParen | Kind::Comma) || last == Kind::Dollar) =>
            {
                call.labels.pop();
                call.labels.push(Some(unquoted(token.text(text))));
            }
            (kind, _) if kind.is_word() && (is_labelled || last.is_dot()) => {}
            (Kind::Comma, Some(Open::Call(call))) if last != Kind::OpenParen => call.labels.push(None),
            (Kind::Comma, Some(Open::Map { in_key })) => *in_key = true,
            (Kind::OpenParen, _) if last == Kind::Dot => open.push(call(base_end)),
            (Kind::OpenParen, _) => open.push(after_angle.map_or(Open::Parenthesis, call)),
            (Kind::OpenBracket, _) => open.push(Open::Square),
            (Kind::Less, _) if matches!(last, Kind::Dot | Kind::As | Kind::Is | Kind::Isnt) => {
                open.push(Open::Angle(base_end));
            }
            (Kind::Greater, Some(&mut Open::Angle(base_end))) => {
                open.pop();
                instantiated = Some(base_end);
            }
            (Kind::OpenBrace, Some(subject @ Open::Subject)) => *subject = Open::Braces,
            (Kind::OpenBrace, _) => open.push(match last {
                Kind::Equal | Kind::OpenParen | Kind::OpenBracket | Kind::Comma | Kind::Return => Open::Braces,
                _ => Open::Block,
            }),
            (Kind::TemplateHead, _) => open.push(Open::Hole(&token.text(text)[..3])),
            (Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace | Kind::TemplateTail, _) => {
                // A stray closer must not end a block, nor cost a search through all that is open.
                let near = open
                    .iter()
                    .rev()
                    .take(MAX_LEFT_OPEN)
                    .position(|it| it.is_closed_by(token.kind) || *it == Open::Block);
                let opener =
                    near.map(|distance| open.len() - 1 - distance).filter(|&at| open[at].is_closed_by(token.kind));
                open.truncate(opener.unwrap_or(open.len()));
            }
            (Kind::If | Kind::Unless, _) => open.push(Open::Condition),
            (Kind::While | Kind::Until | Kind::For, _) => open.push(Open::LoopHeader),
            (Kind::Switch, _) => open.push(Open::Subject),
            (Kind::Case, _) => open.push(Open::Case),
            (Kind::Name, Some(Open::LoopHeader)) if token.text(text) == "from" => open.push(Open::RangeStart),
            (Kind::Name, Some(Open::RangeStart)) if token.text(text) == "to" => drop(open.pop()),
            (Kind::Then, Some(Open::Condition))
            | (Kind::Do, Some(Open::LoopHeader))
            | (Kind::Arrow, Some(Open::Case)) => {
                open.pop();
            }
            (Kind::Arrow, Some(braces @ (Open::Braces | Open::Map { .. }))) => *braces = Open::Map { in_key: false },
            (Kind::Semicolon | Kind::Let, _) => {
                while open.pop_if(|open| !open.is_closed_by(Kind::CloseBrace)).is_some() {}
                open.last_mut().into_iter().for_each(|braces| *braces = Open::Block);
            }
            _ => {}
        }
    }
    open
}

/// How many constructs a closing bracket may find unfinished inside its own.
const MAX_LEFT_OPEN: usize = 8;
