//! Sums and products, as the OEIS, LaTeX, PARI, Maple and Mathematica write them.

use super::tree::{Tree, arguments, split_at};
use super::writer::{Rest, Writer, split_term};
use crate::limits::MAX_LOOP_DEPTH;
use crate::span::Span;
use crate::syntax::{Fold, Token};
use crate::{Error, Result};

const NAMES: [(&str, Fold); 12] = [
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

type Items<'t, 'a> = &'t [Tree<'a>];

#[derive(Clone, Copy)]
enum Limit<'t, 'a> {
    Endless,
    Reached(Items<'t, 'a>),
    /// The index stops one short of it.
    Excluded(Items<'t, 'a>),
}

#[derive(Clone, Copy)]
enum Values<'t, 'a> {
    Between([Limit<'t, 'a>; 2]),
    DivisorsOf(Items<'t, 'a>),
}

#[derive(Clone, Copy)]
struct Range<'t, 'a> {
    index: &'t Tree<'a>,
    values: Values<'t, 'a>,
}

impl<'t, 'a> Range<'t, 'a> {
    fn new(index: Items<'t, 'a>, values: Values<'t, 'a>) -> Option<Self> {
        let [index] = index else { return None };
        index.name().map(|_| Self { index, values })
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

    /// The range and the body among the arguments of a call.
    fn of_call(name: &str, given: &[Items<'t, 'a>]) -> Option<(Self, Items<'t, 'a>)> {
        use Limit::{Endless, Reached};
        match *given {
            [n, index, body] if name == "sumdiv" => {
                Some((Self::new(index, Values::DivisorsOf(n))?, body))
            }
            [start, upper, body] => Some((Self::parse(start, Some(Reached(upper)))?, body)),
            [start, body] if name.ends_with("inf") => {
                Some((Self::parse(start, Some(Endless))?, body))
            }
            [first, second] => {
                let listed =
                    || match arguments(second.first().filter(|_| second.len() == 1)?.inside()?)[..]
                    {
                        [index, lower, upper] => {
                            Self::new(index, Values::Between([Reached(lower), Reached(upper)]))
                        }
                        _ => None,
                    };
                let last = || Self::parse(second, None).or_else(listed).map(|range| (range, first));
                Self::parse(first, None).map(|range| (range, second)).or_else(last)
            }
            _ => None,
        }
    }
}

impl<'a> Writer<'a> {
    /// `None` unless the name starts a sum or a product.
    pub(super) fn sum_or_product<'t>(
        &mut self,
        name: &str,
        span: &Span,
        rest: Items<'t, 'a>,
    ) -> Option<Rest<'t, 'a>> {
        // Only the capital Greek letters are these signs.
        let name = if name.starts_with(['σ', 'π']) { return None } else { name.to_lowercase() };
        let &(plain, fold) = NAMES
            .iter()
            .find(|(known, _)| *known == name || Some(*known) == name.strip_suffix('_'))?;
        let rest = if rest.first().is_some_and(|next| next.is("_") || next.name() == Some("_")) {
            &rest[1..]
        } else {
            rest
        };
        let parts = rest.split_first().and_then(|(group, rest)| {
            let inside = group.inside()?;
            if !matches!(group, Tree::Group(group) if group.bracket == '{')
                && let Some((range, body)) = Range::of_call(plain, &arguments(inside))
            {
                return Some((vec![range], body, rest));
            }
            let (ranges, rest) = match rest {
                [hat, _, tail @ ..] if hat.is("^") => {
                    (vec![Range::parse(inside, Some(Limit::Reached(&rest[1..2])))?], tail)
                }
                _ => (Range::parse_all(inside)?, rest),
            };
            let (body, rest) = split_term(rest);
            Some((ranges, body, rest))
        });
        Some(match parts {
            Some((ranges, body, rest)) => {
                self.write_loops(fold, span, &ranges, body).map(|()| rest)
            }
            None => {
                let message = "expected the range of an index, such as {k>=1}, {k=0..n} or {d|n}";
                Err(Error::syntax(message, &rest.first().map_or(span.clone(), Tree::span)))
            }
        })
    }

    /// In the plain grammar a loop is a call: on its limits or its multiple, and then on its body.
    fn write_loops(
        &mut self,
        fold: Fold,
        span: &Span,
        ranges: &[Range<'_, 'a>],
        body: &[Tree<'a>],
    ) -> Result<()> {
        if ranges.len() > MAX_LOOP_DEPTH {
            return Err(Error::limit(format!(
                "this has more indices than the limit of {MAX_LOOP_DEPTH}"
            ))
            .at(span));
        }
        for Range { index, values } in ranges {
            let is_over_divisors = matches!(values, Values::DivisorsOf(_));
            self.push(
                Token::Loop { fold, index: index.name().unwrap_or_default(), is_over_divisors },
                span,
            );
            self.symbols("(", span);
            let limits = match *values {
                Values::Between(limits) => &limits.to_vec(),
                Values::DivisorsOf(n) => &vec![Limit::Reached(n)],
            };
            for (limit, [inward, outward]) in limits.iter().zip([["+", "-"], ["-", "+"]]) {
                match limit {
                    Limit::Endless => {
                        self.symbols(outward, span);
                        self.push(Token::Infinity, span);
                    }
                    Limit::Reached(items) => self.list(items)?,
                    Limit::Excluded(items) => {
                        self.list(items)?;
                        self.symbols(inward, span);
                        self.push(Token::Number(1.into()), span);
                    }
                }
                self.close(",");
            }
        }
        self.list(body)?;
        self.close(&")".repeat(ranges.len()));
        Ok(())
    }
}
