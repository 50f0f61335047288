//! The start of a sum or a product, as the OEIS, LaTeX, PARI, Maple and Mathematica write it.

use super::tree::{Group, Tree, arguments, split_at};
use crate::text::syntax::{Convention, Fold};

pub(crate) const LOOP_NAMES: [(&str, Fold); 12] = [
    ("sum", Fold::Sum),
    ("add", Fold::Sum),
    ("suminf", Fold::Sum),
    ("sumdiv", Fold::Sum),
    ("σ", Fold::Sum),
    ("∑", Fold::Sum),
    ("product", Fold::Product),
    ("prod", Fold::Product),
    ("mul", Fold::Product),
    ("prodinf", Fold::Product),
    ("π", Fold::Product),
    ("∏", Fold::Product),
];

const INFINITIES: [&str; 5] = ["oo", "inf", "infinity", "infty", "∞"];

pub(super) fn is_infinity(name: &str) -> bool {
    INFINITIES.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// The plain name of the sum or the product that this word starts, and which of them it is.
pub(super) fn loop_named(word: &str) -> Option<(&'static str, Fold)> {
    // Only the capital Greek letters are these signs.
    let word = Some(word).filter(|word| !word.starts_with(['σ', 'π']))?.to_lowercase();
    LOOP_NAMES
        .into_iter()
        .find(|(known, _)| *known == word || Some(*known) == word.strip_suffix('_'))
}

pub(super) type Items<'t, 'a> = &'t [Tree<'a>];

#[derive(Clone, Copy)]
pub(super) enum Limit<'t, 'a> {
    Endless,
    Reached(Items<'t, 'a>),
    /// The index stops one short of it.
    Excluded(Items<'t, 'a>),
}

#[derive(Clone, Copy)]
pub(super) enum Values<'t, 'a> {
    Between([Limit<'t, 'a>; 2]),
    DivisorsOf(Items<'t, 'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Range<'t, 'a> {
    pub index: &'a str,
    pub values: Values<'t, 'a>,
}

impl<'t, 'a> Range<'t, 'a> {
    fn new(index: Items<'t, 'a>, values: Values<'t, 'a>) -> Option<Self> {
        let [index] = index else { return None };
        index.name().map(|index| Self { index, values })
    }

    /// `k>=1`, `k>0`, `k=a..b`, `a<=k<b`, `d|n` or `k in Z`; or `k=a` with an `upper` limit from elsewhere.
    fn parse(items: Items<'t, 'a>, upper: Option<Limit<'t, 'a>>) -> Option<Self> {
        use Limit::{Endless, Excluded, Reached};
        if let [_, within, set] = items
            && within.name() == Some("in")
            && set.name() == Some("Z")
        {
            return Self::new(&items[..1], Values::Between([Endless; 2]));
        }
        let limit =
            |sign: &Tree, items| if sign.is("<>") { Excluded(items) } else { Reached(items) };
        let (left, sign, right) = split_at(items, "=≥>≤<|")?;
        let limits = match (split_at(right, "‥≤<"), upper) {
            (Some((lower, dots, upper)), None) if sign.is("=") && dots.is("‥") => {
                [Reached(lower), Reached(upper)]
            }
            (Some((index, second, upper)), None) if sign.is("≤<") && second.is("≤<") => {
                return Self::new(
                    index,
                    Values::Between([limit(sign, left), limit(second, upper)]),
                );
            }
            (None, Some(upper)) if sign.is("=") => [Reached(right), upper],
            (None, None) if sign.is("≥>") => [limit(sign, right), Endless],
            (None, None) if sign.is("|") => return Self::new(left, Values::DivisorsOf(right)),
            _ => return None,
        };
        Self::new(left, Values::Between(limits))
    }

    /// Ranges between commas. A bare index shares the next one's values, as in `i,j>=1`.
    fn parse_all(items: Items<'t, 'a>) -> Option<Vec<Self>> {
        let mut ranges = Vec::<Self>::new();
        for part in arguments(items).into_iter().rev() {
            ranges
                .push(Self::parse(part, None).or_else(|| Self::new(part, ranges.last()?.values))?);
        }
        ranges.reverse();
        Some(ranges)
    }

    pub(super) fn limits(&self) -> Vec<Limit<'t, 'a>> {
        match self.values {
            Values::Between(limits) => limits.to_vec(),
            Values::DivisorsOf(n) => vec![Limit::Reached(n)],
        }
    }
}

impl<'t, 'a> Limit<'t, 'a> {
    /// `None` if it is infinite, however that is written.
    pub(super) fn items(self) -> Option<Items<'t, 'a>> {
        let (Self::Reached(items) | Self::Excluded(items)) = self else { return None };
        (!super::tree::mentions(items, is_infinity)).then_some(items)
    }
}

/// A sum or a product, up to where its brackets end.
pub(super) struct Header<'t, 'a> {
    pub fold: Fold,
    pub ranges: Vec<Range<'t, 'a>>,
    pub convention: Convention,
    /// `None` if the body is not within those brackets, and so starts the `rest`.
    pub body: Option<Items<'t, 'a>>,
    pub rest: Items<'t, 'a>,
}

impl<'t, 'a> Header<'t, 'a> {
    /// The one that has this word for its name, and then these items.
    pub(super) fn parse(word: &str, items: Items<'t, 'a>) -> Option<Self> {
        let (name, fold) = loop_named(word)?;
        let is_subscript = |next: &Tree| next.is("_") || next.name() == Some("_");
        let items = &items[usize::from(items.first().is_some_and(is_subscript))..];
        let (group, rest) = items.split_first()?;
        let inside = group.inside()?;
        if !matches!(group, Tree::Group(Group { bracket: '{', .. }))
            && let Some((range, convention, body)) = of_call(name, &arguments(inside))
        {
            return Some(Self { fold, ranges: vec![range], convention, body: Some(body), rest });
        }
        let (ranges, rest) = match rest {
            [hat, _, tail @ ..] if hat.is("^") => {
                (vec![Range::parse(inside, Some(Limit::Reached(&rest[1..2])))?], tail)
            }
            _ => (Range::parse_all(inside)?, rest),
        };
        Some(Self { fold, ranges, convention: Convention::default(), body: None, rest })
    }

    pub(super) fn indices(&self) -> impl Iterator<Item = &'a str> {
        self.ranges.iter().map(|range| range.index)
    }

    pub(super) fn limits(&self) -> impl Iterator<Item = Limit<'t, 'a>> {
        self.ranges.iter().flat_map(Range::limits)
    }
}

/// The range, the way that it is meant and the body, among the arguments of a call.
fn of_call<'t, 'a>(
    name: &str,
    given: &[Items<'t, 'a>],
) -> Option<(Range<'t, 'a>, Convention, Items<'t, 'a>)> {
    use Limit::{Endless, Reached};
    let plain = |range: Option<Range<'t, 'a>>, body| Some((range?, Convention::default(), body));
    let [first, second] = match *given {
        [n, index, body] if name == "sumdiv" => {
            return plain(Range::new(index, Values::DivisorsOf(n)), body);
        }
        [start, upper, body] => return plain(Range::parse(start, Some(Reached(upper))), body),
        [start, body] if name.ends_with("inf") => {
            return plain(Range::parse(start, Some(Endless)), body);
        }
        [first, second] => [first, second],
        _ => return None,
    };
    if let Some(found) = plain(Range::parse(first, None), second) {
        return Some(found);
    }
    // With the body first it is Maple's or, with a list for a range, Mathematica's or SymPy's.
    let (range, inverts_falling) = match second {
        [Tree::Group(Group { bracket, items, close: Some(_), .. })] => {
            let [index, lower, upper] = arguments(items)[..] else { return None };
            (Range::new(index, Values::Between([Reached(lower), Reached(upper)]))?, *bracket == '(')
        }
        _ if split_at(second, "‥").is_none() => return plain(Range::parse(second, None), first),
        _ => (Range::parse(second, None)?, matches!(name, "sum" | "product")),
    };
    Some((range, Convention { inverts_falling, keeps_fraction: true }, first))
}
