//! What a text's habits say about signs and names that have more than one meaning.

use super::symbols::Symbols;
use crate::error::{Error, Result};
use crate::form::name::Indexed;
use crate::format::ReadOptions;
use crate::format::text::data_lines;
use foldhash::HashSet;

/// What the whole text shows about its own habits.
#[derive(Default)]
pub(super) struct Habits {
    pub(super) has_product_sign: bool,
    pub(super) has_negation: bool,
    pub(super) has_prime: bool,
    pub(super) has_or: bool,
    /// Whether XOR is spelled with a sign or a word of its own.
    pub(super) has_xor: bool,
    /// Whether it has arrows or the signs of propositional logic.
    pub(super) has_logic_sign: bool,
    pub(super) has_caret_sum: bool,
    /// A word such as `r1k3` that was read as a product of two different letters.
    pub(super) mixed_run: Option<String>,
    /// A letter between two operands that may be an operator, as in `p v q`.
    pub(super) lone_letter: Option<char>,
    pub(super) notes: Vec<String>,
}

impl Habits {
    pub(super) fn note(&mut self, note: &str) {
        if self.notes.len() < 8 && !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.into());
        }
    }
}

const ADVICE: &str = "write * between factors, or declare the variables with --vars";

fn has_plus_outside_subscripts(line: &str) -> bool {
    line.match_indices('+').any(|(at, _)| {
        let before =
            line[..at].trim_end_matches(|c: char| c.is_alphanumeric() || " ,-+".contains(c));
        !["_{", "_(", "["].iter().any(|open| before.len() > open.len() && before.ends_with(open))
    })
}

/// The notes on the signs of a text.
pub(super) fn of_signs(text: &str, habits: &Habits, options: &ReadOptions) -> Result<Vec<String>> {
    let mut notes = habits.notes.clone();
    let has_plus = || data_lines(text).any(has_plus_outside_subscripts);
    if options.plus.is_none()
        && !habits.has_or
        && (habits.has_negation || habits.has_xor)
        && has_plus()
    {
        notes.push("read + as XOR; --plus or reads it as OR, as courses on logic do".into());
    } else if options.plus.is_none() && habits.has_prime {
        notes.push("read a prime as a negation; a variable of its own needs another name".into());
    }
    if options.caret.is_none() && habits.has_caret_sum && habits.has_logic_sign {
        notes.push("read ^ as XOR, as --caret xor does; for AND, write & or ∧".into());
    }
    let is_algebra = || habits.has_xor || has_plus();
    match habits.lone_letter {
        Some(letter @ ('v' | 'V' | 'Λ')) if !is_algebra() => {
            let advice = "for OR and AND write | and &, or declare the variables with --vars";
            if habits.has_negation
                || habits.has_logic_sign
                || habits.has_caret_sum
                || habits.has_product_sign
            {
                return Err(Error::input(format!(
                    "{letter} could be an operator or a variable: {advice}"
                )));
            }
            notes.push(format!("read {letter} as a variable in a product; {advice}"));
        }
        _ => {}
    }
    Ok(notes)
}

/// The names that are several ASCII letters, none of them twice.
fn possible_products(symbols: &Symbols) -> impl Iterator<Item = &String> + Clone {
    symbols.names().iter().filter(|name| {
        name.len() > 1
            && name.bytes().all(|byte| byte.is_ascii_alphabetic())
            && name.bytes().collect::<HashSet<_>>().len() == name.len()
    })
}

/// A test of whether each letter of a word is in another name too.
fn shares_letters(symbols: &Symbols) -> impl Fn(&&String) -> bool {
    let mut uses = [0; 128];
    let words =
        symbols.names().iter().filter(|name| name.bytes().all(|byte| byte.is_ascii_alphabetic()));
    words.flat_map(|word| word.bytes()).for_each(|letter| uses[letter as usize] += 1);
    move |word| word.bytes().all(|letter| uses[letter as usize] > 1)
}

/// Beside primes, `AB'` is a product of two letters. The variables, if the text is of that kind.
pub(super) fn single_letters(symbols: &Symbols, habits: &Habits) -> Result<Option<Vec<String>>> {
    let mut words = possible_products(symbols);
    if !symbols.is_undeclared()
        || !habits.has_prime
        || habits.has_product_sign
        || words.clone().next().is_none()
    {
        return Ok(None);
    }
    let has_one_case = |word: &String| word.to_uppercase() == *word || word.to_lowercase() == *word;
    let shares = shares_letters(symbols);
    let is_product = |word: &&String| {
        has_one_case(word) && (shares(word) || word.len() == 2 || word.to_uppercase() == **word)
    };
    if let Some(word) = words.find(|word| !is_product(word)) {
        return Err(Error::input(format!("{word} could be one variable or a product: {ADVICE}")));
    }
    let products: HashSet<&String> = possible_products(symbols).collect();
    let split = |name: &String| {
        if products.contains(name) {
            name.chars().map(String::from).collect()
        } else {
            vec![name.clone()]
        }
    };
    Ok(Some(symbols.names().iter().flat_map(split).collect()))
}

/// Undeclared, `ab` is one name and `r1k3` a product. Says so where the text suggests otherwise.
pub(super) fn of_names(symbols: &Symbols, habits: &Habits) -> Result<Vec<String>> {
    let mut notes = Vec::new();
    if !symbols.is_undeclared() {
        return Ok(notes);
    }
    if let Some(word) = habits.mixed_run.as_ref().filter(|_| habits.has_product_sign) {
        notes.push(format!(
            "read {word} as a product; if it is one variable, declare it with --vars"
        ));
    }
    if !habits.has_product_sign
        && let Some(word) = possible_products(symbols).find(shares_letters(symbols))
    {
        return Err(Error::input(format!("{word} could be one variable or a product: {ADVICE}")));
    }
    let stands_alone = |letter: char| symbols.names().iter().any(|name| name.chars().eq([letter]));
    let is_doubtful = |word: &&String| !habits.has_product_sign || word.chars().all(stands_alone);
    let glued =
        || symbols.names().iter().find(|name| !habits.has_product_sign && is_glued(name, symbols));
    if let Some(word) = possible_products(symbols).take(64).find(is_doubtful).or_else(glued) {
        notes.push(format!("read {word} as one variable; for a product, {ADVICE}"));
    }
    if let Some(name) = look_alike(symbols) {
        notes.push(format!("{name} is not in Latin letters, so it is a variable apart from those that look like it; --vars declares the variables"));
    }
    Ok(notes)
}

/// Whether a name is like `x1y`, `α1α2` or, beside other x, `ax1`.
fn is_glued(name: &str, symbols: &Symbols) -> bool {
    let pairs = || name.chars().zip(name.chars().skip(1));
    let after_first = name.char_indices().nth(1).and_then(|(at, _)| Indexed::of(&name[at..]));
    let is_symbolic = name.contains("_plus_")
        || name.contains("_minus_")
        || name.ends_with(['i', 'j', 'n', 't']) && name.contains('_');
    pairs().any(|(a, b)| a.is_ascii_digit() && b.is_alphabetic()) && !is_symbolic
        || after_first.is_some_and(|indexed| symbols.has_family(indexed.letter))
}

/// A name in a Cyrillic or Greek letter that looks like a Latin one in use.
fn look_alike(symbols: &Symbols) -> Option<&String> {
    const FOREIGN: &str = "аеорсухАВЕКМНОРСТХΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
    const LATIN: &[u8] = b"aeopcyxABEKMHOPCTXABEZHIKMNOPTYX";
    let initials: HashSet<char> =
        symbols.names().iter().filter_map(|name| name.chars().next()).collect();
    let twins = FOREIGN.chars().zip(LATIN).filter(|&(_, &latin)| initials.contains(&latin.into()));
    let foreign = twins.map(|(foreign, _)| foreign).find(|foreign| initials.contains(foreign))?;
    symbols.names().iter().find(|name| name.starts_with(foreign))
}
