//! Where a stranger may be: a ring that is made at run time, and so is not of a known modulus.
//!
//! The flow is followed between whole functions and stores, which are fields, variants and statics.
//! A ring can pass only where a declared type could hold it, and a structure with named fields does
//! not count as holding what its fields do. So a stranger in one field taints no other.

use std::collections::{BTreeMap, BTreeSet};

use syn::FnArg;

use super::kept::{Code, Kept};
use super::moduli::is_front;
use crate::library::{Kind, Library, Piece};
use crate::syntax::mark::{Mark, mark_of, stem};
use crate::syntax::tokens::flatten;

pub(super) const RING: &str = "Ring";

#[derive(Clone, Default, PartialEq)]
pub(super) struct Strangers {
    /// The pieces that may hold one.
    holders: BTreeSet<usize>,
    /// The functions and stores that may give one to whatever names them.
    sources: BTreeSet<String>,
    /// Whether one may reach code that is not followed, such as the program.
    are_everywhere: bool,
}

impl Strangers {
    pub(super) fn may_be_in(&self, piece: usize) -> bool {
        self.are_everywhere || self.holders.contains(&piece)
    }

    pub(super) fn may_come_from(&self, name: &str) -> bool {
        self.sources.contains(name)
    }

    /// What the method `harmless` of `Ring` makes is a stranger only if it was called on one.
    pub(super) fn observe(&mut self, library: &Library, kept: &Kept, harmless: Option<&str>) {
        let Some(ring) = library.export(RING) else { return };
        let flow = Flow::new(library, kept, ring);
        let mut entered = BTreeSet::new();
        let is_harmless = |piece: &Piece| {
            library.owner(piece) == Some(ring)
                && piece.names.first().map(|name| stem(name)) == harmless
        };
        loop {
            let before = (self.clone(), entered.len());
            for (&id, code) in kept.pieces.iter().filter(|it| !is_harmless(&library.pieces[*it.0]))
            {
                self.step(&flow, id, code, &mut entered);
            }
            if before == (self.clone(), entered.len()) {
                break;
            }
        }
        self.are_everywhere |= kept.roots.iter().any(|name| self.sources.contains(*name))
            || kept.pieces.keys().flat_map(|&id| &library.pieces[id].fields).any(|field| {
                field.is_public
                    && field.name.as_ref().is_some_and(|name| self.sources.contains(name))
            });
    }

    /// `entered` has the functions that a holder names, and the traits by which it may pass a ring.
    fn step<'a>(
        &mut self,
        flow: &Flow<'a>,
        id: usize,
        code: &'a Code,
        entered: &mut BTreeSet<&'a String>,
    ) {
        let (library, piece) = (flow.library, &flow.library.pieces[id]);
        if piece.kind != Kind::Value {
            return;
        }
        let named = || flow.named(code);
        let is_origin = flow.makes_ring(piece, code)
            || named().any(|name| {
                self.sources.contains(name)
                    && !(is_front(library, piece) && flow.is_constructor(name))
            });
        // No code names a standard trait's method, so any holder may be calling it.
        let is_implicit =
            library.parent(piece).is_some_and(|block| block.foreign_trait().is_some());
        let is_entered = || {
            flow.inputs(piece).iter().any(|word| {
                flow.carriers.contains(word)
                    && match is_implicit {
                        true => entered.contains(word) || !flow.is_trait(word),
                        false => piece.names.iter().any(|name| entered.contains(name)),
                    }
            })
        };
        if !is_origin && !is_entered() {
            return;
        }
        self.holders.insert(id);
        for name in named() {
            entered.insert(name);
            let declarations =
                library.pieces_of(name).flat_map(|it| [Some(it), library.parent(it)]);
            entered.extend(
                declarations.flatten().flat_map(|it| &it.head).filter(|word| flow.is_trait(word)),
            );
            if flow
                .stores
                .get(name)
                .is_some_and(|&is_plain| !is_plain || may_write(&code.tokens, name))
            {
                self.sources.insert(name.clone());
            }
        }
        if is_origin && flow.may_give(piece) {
            self.sources.extend(piece.names.iter().cloned());
            self.are_everywhere |= is_implicit;
        }
    }
}

/// Whether the code does more with a field than copy it.
fn may_write(code: &[String], field: &str) -> bool {
    let is_borrowed = |at: usize| {
        let is_path =
            |token: &&String| *token == "." || *token == "self" || mark_of(token).is_some();
        code[..at]
            .iter()
            .rev()
            .find(|token| !is_path(token))
            .is_none_or(|it| ["mut", "]", ")", "*"].contains(&it.as_str()))
    };
    let is_read = |at: usize| code[at - 1] == "." && code[at + 1] != "=" && !is_borrowed(at);
    (1..code.len() - 1).any(|at| {
        stem(&code[at]) == stem(field) && mark_of(&code[at]) != Some(Mark::Local) && !is_read(at)
    })
}

struct Flow<'a> {
    library: &'a Library,
    ring: &'a String,
    /// The types that are or may contain a ring, and the traits that they implement.
    carriers: BTreeSet<&'a String>,
    /// The stores of such types, and whether each is a field of just the type `Ring`.
    stores: BTreeMap<&'a String, bool>,
}

impl<'a> Flow<'a> {
    fn new(library: &'a Library, kept: &Kept, ring: &'a String) -> Self {
        let mut flow =
            Self { library, ring, carriers: BTreeSet::from([ring]), stores: BTreeMap::new() };
        let pieces = || kept.pieces.keys().map(|&id| &library.pieces[id]);
        let mut count = 0;
        while std::mem::replace(&mut count, flow.carriers.len()) < count {
            for piece in pieces() {
                let is_unnamed =
                    piece.fields.iter().any(|it| it.name.is_none() && flow.carries(&it.kind));
                match &piece.kind {
                    Kind::Alias | Kind::Trait if flow.carries(&piece.head) => {
                        flow.carriers.extend(&piece.names)
                    }
                    Kind::Struct if is_unnamed => flow.carriers.extend(&piece.names),
                    Kind::Impl { subject, implemented: Some((name, _)) } => {
                        let is_blanket =
                            subject.iter().any(|word| flow.may_be_ring(word, &piece.head));
                        let has_members = library.pieces_of(name).any(|it| !it.children.is_empty());
                        if has_members && (is_blanket || flow.carries(subject)) {
                            flow.carriers.insert(name);
                        }
                    }
                    _ => {}
                }
            }
        }
        let is_mutable = pieces().any(|piece| {
            let receiver = piece.signature.as_ref().and_then(|it| it.receiver());
            library.owner(piece) == Some(ring)
                && receiver.is_some_and(|it| it.reference.is_some() && it.mutability.is_some())
        });
        for piece in pieces() {
            if piece.head.iter().any(|word| word == "static") && flow.carries(&piece.head) {
                flow.stores.extend(piece.names.iter().map(|name| (name, false)));
            }
            for field in &piece.fields {
                if flow.carries(&field.kind) {
                    let is_plain = field.name.is_some() && field.kind[0] == *ring && !is_mutable;
                    flow.stores.insert(field.name.as_ref().unwrap_or(&piece.names[0]), is_plain);
                }
            }
        }
        flow
    }

    fn carries(&self, code: &[String]) -> bool {
        code.iter().any(|word| self.carriers.contains(word))
    }

    /// Whether a word of an `impl`'s head is a type parameter whose first bound allows a ring.
    fn may_be_ring(&self, word: &String, head: &[String]) -> bool {
        let start = head.iter().skip_while(|token| *token != "impl").skip(1);
        let generics: Vec<_> = start.take_while(|token| *token != "for").collect();
        let declares = |run: &&[&String]| ["<", ","].contains(&run[0].as_str()) && run[1] == word;
        let is_barred = |run: &[&String]| {
            run[2] == ":" && self.is_trait(run[3]) && !self.carriers.contains(run[3])
        };
        mark_of(word).is_none()
            && word.starts_with(char::is_uppercase)
            && generics.windows(4).find(declares).is_some_and(|run| !is_barred(run))
    }

    fn is_trait(&self, name: &str) -> bool {
        self.library.pieces_of(name).any(|piece| piece.kind == Kind::Trait)
    }

    fn is_constructor(&self, name: &str) -> bool {
        self.library.pieces_of(name).any(|piece| self.library.owner(piece) == Some(self.ring))
    }

    /// The marked names that some code may mean.
    fn named(&self, code: &'a Code) -> impl Iterator<Item = &'a String> {
        let tokens = || code.tokens.iter().chain(&code.asked);
        let unchecked = tokens().filter(|token| mark_of(token) == Some(Mark::Unchecked));
        let guessed = unchecked.flat_map(|token| {
            let stores = self.stores.keys().copied().filter(move |name| stem(name) == stem(token));
            self.library.namesakes(token).chain(stores)
        });
        tokens()
            .filter(|token| matches!(mark_of(token), Some(Mark::Item | Mark::Member)))
            .chain(guessed)
    }

    fn makes_ring(&self, piece: &Piece, code: &Code) -> bool {
        let is_ring = |name: &String| match name.as_str() {
            "Self" => self.library.owner(piece).is_some_and(|owner| self.carriers.contains(owner)),
            _ => self.carriers.contains(name),
        };
        let mut fields =
            self.library.pieces_of(self.ring).flat_map(|it| &it.fields).flat_map(|it| &it.name);
        let changes = |field: &String| {
            let is_assignment =
                |sign: &str| sign.ends_with('=') && !["==", "!=", "<=", ">="].contains(&sign);
            code.tokens.windows(2).any(|pair| pair[0] == *field && is_assignment(&pair[1]))
        };
        code.literals.iter().any(is_ring) || fields.any(changes)
    }

    /// Part of a member's signature, with what `Self` and the block's parameters stand for.
    fn spelt_out(&self, piece: &Piece, mut code: Vec<String>) -> Vec<String> {
        let Some(block) = self.library.parent(piece) else { return code };
        let subject = match &block.kind {
            Kind::Impl { subject, .. } => subject,
            _ => &block.names,
        };
        if code.iter().any(|word| word == "self" || word == "Self") {
            code.extend_from_slice(subject);
        }
        let own = match &block.kind {
            Kind::Impl { implemented: Some((name, _)), .. } => Some(name),
            _ => None,
        };
        code.extend(
            block.head.iter().filter(|word| !subject.contains(word) && Some(*word) != own).cloned(),
        );
        code
    }

    fn inputs(&self, piece: &Piece) -> Vec<String> {
        let Some(signature) = &piece.signature else { return Vec::new() };
        let (generics, bounds) = (&signature.generics, &signature.generics.where_clause);
        self.spelt_out(
            piece,
            [flatten(generics), flatten(bounds), flatten(&signature.inputs)].concat(),
        )
    }

    /// Whether a ring can pass from a piece to one that names it: by any way but a `Ring` argument.
    fn may_give(&self, piece: &Piece) -> bool {
        let Some(mut signature) = piece.signature.clone() else {
            return self.carries(&self.spelt_out(piece, piece.head.clone()));
        };
        let is_copied = |input: &FnArg| match input {
            FnArg::Receiver(it) => {
                it.reference.is_none() && self.library.owner(piece) == Some(self.ring)
            }
            FnArg::Typed(input) => flatten(&input.ty).first() == Some(self.ring),
        };
        signature.inputs = signature.inputs.into_iter().filter(|input| !is_copied(input)).collect();
        self.carries(&self.spelt_out(piece, flatten(&signature)))
    }
}
