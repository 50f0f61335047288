//! Joining each type or path that recurs into one token, which can then be abbreviated whole.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use syn::visit_mut::{self, VisitMut};

use super::abbreviate::PARAMETER_BYTES;
use super::lines::{parse, range_of};
use super::spacing;
use super::token::{Token, texts};

/// The length of `$ab`. Only the commonest words get a shorter abbreviation.
const USE_BYTES: usize = 3;

struct Finder(Vec<(Range<usize>, &'static str)>);

impl VisitMut for Finder {
    fn visit_type_mut(&mut self, kind: &mut syn::Type) {
        self.0.push((range_of(kind), "ty"));
        visit_mut::visit_type_mut(self, kind);
    }

    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        if path.qself.is_none() && path.attrs.is_empty() {
            self.0.push((range_of(path), "path"));
        }
        visit_mut::visit_expr_path_mut(self, path);
    }

    // The type of `&self` is not in the code.
    fn visit_receiver_mut(&mut self, _: &mut syn::Receiver) {}
}

pub(super) fn joined(code: Vec<Token>) -> Vec<Token> {
    let mut finder = Finder(Vec::new());
    parse(&code).iter_mut().for_each(|file| finder.visit_file_mut(file));
    let mut places = BTreeMap::<_, Vec<_>>::new();
    for (range, kind) in finder.0.into_iter().filter(|(range, _)| range.len() > 1) {
        if code[range.clone()].iter().all(Token::is_movable) {
            places.entry((texts(&code[range.clone()]), kind)).or_default().push(range);
        }
    }
    let saving = |words: &[String], count: usize| {
        let abbreviated: usize = words.iter().map(|word| word.len().min(2)).sum();
        let cost = count * USE_BYTES + PARAMETER_BYTES + spacing::join(words).len();
        (count * abbreviated).saturating_sub(cost)
    };
    // The longest go first, since what is left of their parts may still pay.
    let mut places = Vec::from_iter(places);
    places.sort_by_key(|((words, _), _)| Reverse(words.len()));
    let mut code: Vec<_> = code.into_iter().map(Some).collect();
    for ((words, kind), mut ranges) in places {
        ranges.retain(|range| code[range.clone()].iter().all(Option::is_some));
        let pays = saving(&words, ranges.len()) > ranges.len();
        for range in ranges.into_iter().filter(|_| pays) {
            code[range.clone()].fill(None);
            code[range.start] =
                Some(Token { fragment: Some(kind), ..Token::new(&spacing::join(&words)) });
        }
    }
    code.into_iter().flatten().collect()
}
