//! The tokens of a formula, and the words, commands and signs that spell them.

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Token {
    /// The number that [`Symbols`](super::Symbols) gave it.
    Variable(u32),
    /// The same under a bar, as in `\bar{x}_1`.
    Negated(u32),
    Number(u32),
    Plus,
    /// A sum or a power.
    Caret,
    /// A power whatever follows: `**`, or a superscript with its value.
    Power(Option<u32>),
    Times,
    Or,
    Not,
    /// A negation after its operand.
    Prime,
    Xnor,
    Nand,
    Nor,
    Implies,
    Iff,
    /// A gate's name and the bracket after it.
    Call(Call),
    Open,
    Close,
    Equals,
    Comma,
    Semicolon,
    LineEnd,
    End,
}

/// A gate that is written as a call, `And(a, b)`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Call {
    And,
    Or,
    Xor,
    Nand,
    Nor,
    Xnor,
    Implies,
    Majority,
    /// If the first, then the second, else the third.
    Choice,
}

impl Token {
    pub(super) fn starts_operand(self) -> bool {
        use Token::{Call, Negated, Not, Number, Open, Variable};
        matches!(self, Variable(_) | Negated(_) | Number(_) | Not | Open | Call(_))
    }
}

fn look_up<T: Copy>(table: &[(&[&str], T)], word: &str) -> Option<T> {
    let has = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
    table.iter().find(|(words, _)| has(words)).map(|&(_, meaning)| meaning)
}

/// Words that are never names.
pub(super) fn reserved(word: &str) -> Option<Token> {
    const WORDS: &[(&[&str], Token)] = &[
        (&["xor"], Token::Plus),
        (&["and"], Token::Times),
        (&["or"], Token::Or),
        (&["not"], Token::Not),
        (&["true"], Token::Number(1)),
        (&["false"], Token::Number(0)),
    ];
    look_up(WORDS, word)
}

/// Words that are operators after an operand, and names elsewhere.
pub(super) fn infix(word: &str) -> Option<Token> {
    const WORDS: &[(&[&str], Token)] = &[
        (&["nand"], Token::Nand),
        (&["nor"], Token::Nor),
        (&["xnor", "nxor"], Token::Xnor),
        (&["implies"], Token::Implies),
        (&["iff"], Token::Iff),
    ];
    look_up(WORDS, word)
}

/// Words that are gates before a bracket, where an operand is due.
pub(super) fn call(word: &str) -> Option<Call> {
    const WORDS: &[(&[&str], Call)] = &[
        (&["and"], Call::And),
        (&["or"], Call::Or),
        (&["xor"], Call::Xor),
        (&["nand"], Call::Nand),
        (&["nor"], Call::Nor),
        (&["xnor", "iff", "equivalent"], Call::Xnor),
        (&["implies"], Call::Implies),
        (&["maj", "majority"], Call::Majority),
        (&["ite", "if"], Call::Choice),
    ];
    look_up(WORDS, word)
}

/// A LaTeX command, with its backslash.
pub(super) fn command(name: &str) -> Option<Token> {
    const COMMANDS: &[(&[&str], Token)] = &[
        (&["\\oplus", "\\veebar"], Token::Plus),
        (&["\\cdot", "\\times", "\\land", "\\wedge", "\\&", "\\ast"], Token::Times),
        (&["\\lor", "\\vee", "\\/"], Token::Or),
        (&["\\neg", "\\lnot", "\\bar", "\\overline"], Token::Not),
        (&["\\to", "\\rightarrow", "\\longrightarrow", "\\implies"], Token::Implies),
        (&["\\leftrightarrow", "\\longleftrightarrow", "\\iff"], Token::Iff),
        (&["\\uparrow", "\\barwedge"], Token::Nand),
        (&["\\downarrow"], Token::Nor),
        (&["\\top"], Token::Number(1)),
        (&["\\bot"], Token::Number(0)),
        (&["\\{", "\\lbrack"], Token::Open),
        (&["\\}", "\\rbrack"], Token::Close),
    ];
    look_up(COMMANDS, name)
}

/// The sign at the start of `text`, if it always means the same, and its length.
pub(super) fn sign(text: &str) -> Option<(Token, usize)> {
    /// A sign comes before any that it starts with.
    const SIGNS: &[(&[&str], Token)] = &[
        (&["\n"], Token::LineEnd),
        (&["(", "{", "["], Token::Open),
        (&[")", "}", "]"], Token::Close),
        (&["<->", "<=>", "<-->", "<==>", "↔", "⇔", "⟷", "⟺"], Token::Iff),
        (&["->", "-->", "=>", "==>", "→", "⇒", "⟶", "⟹", "⊃"], Token::Implies),
        (&["**"], Token::Power(None)),
        (&["&&", "&", "*", "·", "⋅", "∙", "•", "×", "∗", "∧", "/\\"], Token::Times),
        (&["⊕", "⨁", "⊻", "-", "−"], Token::Plus),
        (&["^"], Token::Caret),
        (&["||", "|", "∨"], Token::Or),
        (&["~", "!", "¬"], Token::Not),
        (&["'", "’", "′"], Token::Prime),
        (&["↑", "⊼"], Token::Nand),
        (&["↓", "⊽"], Token::Nor),
        (&["⊤"], Token::Number(1)),
        (&["⊥"], Token::Number(0)),
        (&["==", "="], Token::Equals),
        (&[","], Token::Comma),
        (&[";"], Token::Semicolon),
    ];
    SIGNS.iter().find_map(|&(signs, token)| {
        signs.iter().find(|&sign| text.starts_with(sign)).map(|sign| (token, sign.len()))
    })
}
