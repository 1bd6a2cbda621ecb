//! Tokens: a kind and a range of text. Their values are read by the parser, when it needs them.

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

impl Token {
    pub fn text(self, source: &str) -> &str {
        &source[self.start as usize..self.end as usize]
    }
}

macro_rules! kinds {
    (
        other { $($(#[$doc:meta])* $other:ident)* }
        symbols { $($symbol:ident $symbol_text:literal)* }
        keywords { $($keyword:ident $keyword_text:literal)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Kind {
            $($(#[$doc])* $other,)*
            $($symbol,)*
            $($keyword,)*
        }

        /// The reserved words.
        pub const KEYWORDS: &[&str] = &[$($keyword_text),*];

        impl Kind {
            /// The spelling of a symbol or keyword.
            pub fn text(self) -> &'static str {
                match self {
                    $(Kind::$other)|* => "",
                    $(Kind::$symbol => $symbol_text,)*
                    $(Kind::$keyword => $keyword_text,)*
                }
            }

            pub fn of_word(word: &str) -> Kind {
                match word {
                    $($keyword_text => Kind::$keyword,)*
                    "_" => Kind::Underscore,
                    _ => Kind::Name,
                }
            }

            pub fn is_keyword(self) -> bool {
                matches!(self, $(Kind::$keyword)|*)
            }
        }
    };
}

kinds! {
    other {
        Name
        Integer
        Decimal
        String
        /// A template with no `{{`.
        Template
        /// `"""…{{`
        TemplateHead
        /// `}}…{{`
        TemplateMiddle
        /// `}}…"""`
        TemplateTail
        /// Text that the lexer has reported.
        Error
        End
    }
    symbols {
        OpenParen "(" CloseParen ")" OpenBracket "[" CloseBracket "]" OpenBrace "{" CloseBrace "}"
        Comma "," Semicolon ";" Colon ":" QuestionColon "?:" Arrow "->" FatArrow "=>"
        Dot "." QuestionDot "?." BangDot "!." DotDot ".." DotDotDot "..."
        Backslash "\\" Dollar "$" Hash "#" HashHash "##" Underscore "_"
        Bang "!" Question "?" Plus "+" Minus "-" Star "*" Slash "/" Caret "^" Amp "&" Pipe "|"
        Less "<" Greater ">" LessEqual "<=" GreaterEqual ">=" BangLess "!<" BangGreater "!>"
        EqualEqual "==" BangEqual "!=" EqualEqualEqual "===" BangEqualEqual "!=="
        AmpAmp "&&" BangAmp "!&" PipePipe "||" BangPipe "!|"
        Equal "=" QuestionEqual "?=" PlusEqual "+=" MinusEqual "-=" StarEqual "*=" SlashEqual "/=" CaretEqual "^="
        AmpAmpEqual "&&=" PipePipeEqual "||="
    }
    keywords {
        Let "let" Var "var" Unfixed "unfixed" Set "set" Delete "delete" Type "type" Function "function" Return "return"
        If "if" Then "then" Else "else" Unless "unless" While "while" Until "until" Do "do" For "for"
        Break "break" Continue "continue" Switch "switch" Case "case" Default "default"
        As "as" Is "is" Isnt "isnt" Mut "mut" Null "null" True "true" False "false"
        Never "never" Void "void" Bool "bool" Int "int" Float "float" Str "str" Sym "sym" Anything "anything"
    }
}

impl Kind {
    /// Whether it can be a key, a label or an atom's name.
    pub fn is_word(self) -> bool {
        matches!(self, Kind::Name | Kind::Underscore) || self.is_keyword()
    }

    pub fn is_dot(self) -> bool {
        matches!(self, Kind::Dot | Kind::QuestionDot | Kind::BangDot)
    }

    pub fn is_opener(self) -> bool {
        matches!(self, Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace)
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace)
    }

    /// Whether an expression that gives a number could end with it.
    pub fn ends_number(self) -> bool {
        matches!(self, Kind::Name | Kind::Integer | Kind::Decimal | Kind::CloseParen | Kind::CloseBracket)
    }

    /// Whether it starts a statement, and never an expression.
    pub fn starts_only_statement(self) -> bool {
        use Kind::*;
        matches!(self, Let | Set | Delete | Type | Function | Return | While | Until | Do | For | Break | Continue)
    }
}

/// The words that are special only where the grammar has them.
pub(crate) const CONTEXTUAL_KEYWORDS: &[&str] =
    &["all", "by", "class", "from", "import", "narrows", "new", "of", "private", "public", "readonly", "to"];
