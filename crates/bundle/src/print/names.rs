//! Short names, of which the commonest get the shortest.
//!
//! Items start with a capital and variables do not, so neither hides the other. Members of
//! different types share names, as do variables that are not needed at the same time.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::token::{Token, Variable};
use crate::library::{Kind, Library, Piece};
use crate::program::Program;
use crate::prune::Kept;
use crate::syntax::mark::{Mark, mark_of, stem};

/// Names of the prelude's that are often common enough to repay an import under a short one.
const ALIASED: [&str; 3] = ["usize", "u32", "Vec"];

pub(super) const LETTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
pub(super) const LOWER: &str = LETTERS.split_at(26).0;
pub(super) const UPPER: &str = LETTERS.split_at(26).1;

/// Ever longer names that start with one of these. None is a keyword or a standard method.
pub(super) fn identifiers(initials: &str) -> impl Iterator<Item = String> {
    let extended = move |tail: String| initials.chars().map(move |first| format!("{first}{tail}"));
    let is_capital = !initials.contains(char::is_lowercase);
    let seconds = UPPER.chars().chain('0'..='9').chain(LOWER.chars().filter(move |_| is_capital));
    let tails = seconds.map(String::from).chain((10..).map(|number: usize| number.to_string()));
    [String::new()].into_iter().chain(tails).flat_map(extended)
}

fn is_lifetime(token: &str) -> bool {
    token.starts_with('\'') && !token.ends_with('\'') && token != "'static" && token != "'_"
}

fn by_frequency<'a>(words: impl Iterator<Item = &'a String>) -> Vec<&'a String> {
    let mut counts = BTreeMap::<_, usize>::new();
    words.for_each(|word| *counts.entry(word).or_default() += 1);
    let mut words: Vec<_> = counts.into_iter().collect();
    words.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    words.into_iter().map(|(word, _)| word).collect()
}

/// Where a member's name must be unlike any other's.
struct Namespace<'a> {
    is_field: bool,
    /// The types and traits that have it, or `None` if it may be looked up on any type.
    owners: Option<BTreeSet<&'a String>>,
}

impl Namespace<'_> {
    fn overlaps(&self, other: &Self) -> bool {
        let owners = self.owners.as_ref().zip(other.owners.as_ref());
        self.is_field == other.is_field && owners.is_none_or(|(a, b)| !a.is_disjoint(b))
    }
}

/// A trait and the types that implement it, if there are some and each `is_distinct`.
fn implementers<'a>(
    library: &'a Library,
    declaration: &'a Piece,
    is_distinct: impl Fn(&&String) -> bool,
) -> Option<BTreeSet<&'a String>> {
    let mut owners = BTreeSet::from_iter(&declaration.names);
    for piece in &library.pieces {
        if let Kind::Impl { subject, implemented: Some((name, _)) } = &piece.kind
            && declaration.names.contains(name)
        {
            owners.insert(subject.first().filter(|it| mark_of(it).is_some() && is_distinct(it))?);
        }
    }
    (owners.len() > 1 && !library.is_open(declaration)).then_some(owners)
}

pub(super) struct Names<'a> {
    short: HashMap<&'a str, String>,
    exported: BTreeSet<&'a String>,
}

impl<'a> Names<'a> {
    pub(super) fn new(library: &'a Library, program: &Program, kept: &'a Kept) -> Self {
        let exported = kept.exports.iter().flat_map(|export| &export.target).collect();
        let mut names = Self { short: HashMap::new(), exported };
        let tokens = || kept.pieces.values().flat_map(|code| &code.tokens);
        let unmarked: BTreeSet<&str> =
            tokens().filter(|it| mark_of(it).is_none()).map(|it| &**it).collect();
        let is_item =
            |word: &&String| mark_of(word) == Some(Mark::Item) || ALIASED.contains(&word.as_str());
        // What functions define within themselves keeps the source's scopes, so like names stay alike.
        let mut inner = HashMap::new();
        let representative = |item: &'a String| match library.defining(item) {
            [] if mark_of(item).is_some() => *inner.entry(stem(item)).or_insert(item),
            _ => item,
        };
        let items: Vec<_> = tokens().filter(is_item).map(representative).collect();
        let free = identifiers(UPPER).filter(|name| !unmarked.contains(name.as_str()));
        let short: HashMap<_, _> =
            by_frequency(items.iter().copied()).into_iter().zip(free).collect();
        let pairs = tokens().filter(is_item).zip(items);
        names
            .short
            .extend(pairs.map(|(item, representative)| (&**item, short[representative].clone())));
        let lifetimes = by_frequency(tokens().filter(|token| is_lifetime(token)));
        let free = identifiers(LOWER).map(|name| format!("'{name}"));
        names.short.extend(lifetimes.into_iter().map(|it| &**it).zip(free));
        names.name_members(library, program, kept);
        names
    }

    fn name_members(&mut self, library: &'a Library, program: &Program, kept: &'a Kept) {
        let tokens = || kept.pieces.values().flat_map(|code| &code.tokens);
        let pieces = || kept.pieces.keys().map(|&id| &library.pieces[id]);
        let derefs = pieces()
            .filter(|it| library.parent(it).and_then(Piece::foreign_trait) == Some("Deref"));
        let derefs: BTreeSet<_> = derefs.filter_map(|piece| library.owner(piece)).collect();
        let is_distinct = |owner: &&String| {
            !derefs.contains(owner)
                && library.pieces_of(owner).all(|it| matches!(it.kind, Kind::Struct | Kind::Enum))
        };
        let (mut spaces, mut fixed) = (HashMap::new(), BTreeSet::new());
        for piece in pieces() {
            // A public type's variants and fields show when a program prints one, as `unwrap` does.
            let is_shown = piece.is_public
                && piece.kind == Kind::Variant
                && library
                    .exports
                    .iter()
                    .any(|export| export.target.last() == library.owner(piece));
            for (field, name) in piece.fields.iter().filter_map(|it| Some((it, it.name.as_ref()?)))
            {
                let owner = piece.names.first().filter(|owner| !derefs.contains(owner));
                spaces.insert(
                    name,
                    Namespace { is_field: true, owners: owner.map(|it| [it].into()) },
                );
                fixed.extend((is_shown || field.is_public).then_some(name));
            }
            if let (Some(name), Some(parent)) = (piece.names.first(), library.parent(piece)) {
                let owners = match parent.kind {
                    Kind::Trait => implementers(library, parent, is_distinct),
                    Kind::Impl { implemented: Some(_), .. } => continue,
                    _ => library.owner(piece).filter(is_distinct).map(|it| [it].into()),
                };
                spaces.insert(name, Namespace { is_field: false, owners });
                let is_spelt =
                    piece.is_public && program.words.contains(stem(name)) && kept.is_root(name);
                fixed.extend((is_shown || is_spelt).then_some(name));
            }
        }
        let unchecked = tokens().filter(|token| mark_of(token) == Some(Mark::Unchecked));
        let unchecked: BTreeSet<_> = unchecked.map(|token| stem(token)).collect();
        let mut taken: BTreeSet<&str> =
            fixed.iter().map(|name| stem(name)).chain(unchecked.clone()).collect();
        taken.extend(program.members.iter().map(String::as_str));
        let is_renamed = |word: &&String| {
            mark_of(word) == Some(Mark::Member)
                && !fixed.contains(word)
                && !unchecked.contains(stem(word))
        };
        let mut users = HashMap::<String, Vec<Option<&Namespace>>>::new();
        for member in by_frequency(tokens().filter(is_renamed)) {
            // Nothing is known of one that is defined inside a function.
            let space = spaces.get(member);
            let clashes =
                |other: &Option<&Namespace>| space.zip(*other).is_none_or(|(a, b)| a.overlaps(b));
            let is_free = |name: &String| {
                !taken.contains(name.as_str())
                    && !users.get(name).is_some_and(|it| it.iter().any(clashes))
            };
            // The compiler refuses a variable that is named like a variant of its type.
            let initials =
                if stem(member).starts_with(char::is_uppercase) { UPPER } else { LETTERS };
            if let Some(name) = identifiers(initials).find(is_free) {
                users.entry(name.clone()).or_default().push(space);
                self.short.insert(member, name);
            }
        }
    }

    pub(super) fn of<'b>(&'b self, word: &'b str) -> &'b str {
        self.short.get(word).map_or(stem(word), String::as_str)
    }

    /// Whether a piece that is public must stay so.
    pub(super) fn is_for_program(&self, piece: &Piece) -> bool {
        let is_spelt =
            |name: &String| self.exported.contains(name) || !self.short.contains_key(&**name);
        piece.kind != Kind::Value || !piece.is_public || piece.names.iter().any(is_spelt)
    }

    pub(super) fn aliases(&self) -> Vec<Token> {
        let used = ALIASED.iter().filter_map(|name| Some((name, self.short.get(name)?)));
        used.flat_map(|(name, short)| ["use", name, "as", short, ";"].map(Token::new)).collect()
    }

    pub(super) fn spell(&self, code: &[String]) -> Vec<Token> {
        let variables = name_variables(code);
        let spell = |(at, token): (usize, &String)| {
            if mark_of(token) == Some(Mark::Local) {
                return variables[stem(token)].clone();
            }
            let is_qualified = at > 0
                && (code[at - 1] == "::" || code[..at].ends_with(&["repr".into(), "(".into()]));
            let text =
                if is_qualified && mark_of(token).is_none() { token } else { self.of(token) };
            let is_hygienic = token == "self" || is_lifetime(token);
            Token {
                variable: is_hygienic.then_some(Variable { number: 0, mentions: 0 }),
                ..Token::new(text)
            }
        };
        code.iter().enumerate().map(spell).collect()
    }
}

/// A variable may take the name of one that is never mentioned again. Those that the source spells
/// alike stay alike, so that the copies that a macro made of its argument do.
fn name_variables(code: &[String]) -> HashMap<&str, Token> {
    let mut mentions = HashMap::<_, Vec<_>>::new();
    let variables = || {
        let tokens = code.iter().enumerate().filter(|(_, it)| mark_of(it) == Some(Mark::Local));
        tokens.map(|(at, token)| (at, stem(token)))
    };
    variables().for_each(|(at, name)| mentions.entry(name).or_default().push(at));
    let (mut names, mut busy_until) = (HashMap::new(), HashMap::<String, usize>::new());
    for (number, variable) in variables().filter(|(at, name)| mentions[name][0] == *at) {
        let is_free = |name: &String| busy_until.get(name).is_none_or(|&end| end < number);
        let text = identifiers(LOWER).find(is_free).unwrap_or_default();
        let (mentions, last) =
            (mentions[variable].len(), mentions[variable][mentions[variable].len() - 1]);
        // If its last mention binds it, it must still differ from the others in that pattern.
        let is_read = code[..last].contains(&code[last]);
        busy_until.insert(text.clone(), if is_read { last } else { code.len() });
        names.insert(
            variable,
            Token { variable: Some(Variable { number, mentions }), ..Token::new(&text) },
        );
    }
    names
}
