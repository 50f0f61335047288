//! Names that say what they refer to, as in `len__m12`. Two that are equal mean the same thing.

/// What a marked name refers to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    /// Whatever a module or a block defines or imports.
    Item,
    /// A method, field, variant, or associated type or constant of the library's.
    Member,
    /// Any member of this name, in code that the compiler did not see.
    Unchecked,
    /// A variable.
    Local,
}

const LETTERS: [(Mark, char); 4] =
    [(Mark::Item, 'i'), (Mark::Member, 'm'), (Mark::Unchecked, 'u'), (Mark::Local, 'l')];

/// The name in the source, and the mark.
fn split(word: &str) -> Option<(&str, Mark)> {
    let last =
        word.bytes().rposition(|byte| !byte.is_ascii_digit()).filter(|&at| at + 1 < word.len())?;
    let (mark, _) =
        LETTERS.into_iter().find(|&(_, letter)| word.as_bytes()[last] == letter as u8)?;
    Some((word[..last].strip_suffix("__")?, mark))
}

pub fn mark_of(word: &str) -> Option<Mark> {
    split(word).map(|(_, mark)| mark)
}

/// The name as the source spells it.
pub fn stem(word: &str) -> &str {
    split(word).map_or(word, |(stem, _)| stem)
}

#[allow(dead_code, reason = "the build script writes marks, and the bundler only reads them")]
pub fn marked(name: &str, mark: Mark, number: usize) -> String {
    let letter = LETTERS.into_iter().filter(|entry| entry.0 == mark).map(|entry| entry.1);
    format!("{}__{}{number}", stem(name).trim_start_matches("r#"), String::from_iter(letter))
}
