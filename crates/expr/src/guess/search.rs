//! Trying each form in turn, until a program gives back the terms.

use std::fmt;
use std::ops::ControlFlow;

use dashu_base::{Signed, UnsignedAbs};
use fpseries::{Domain, Ring};

use super::ansatz::{Ansatz, Form};
use super::rational::{confirming, guess, of_residues, terms_for, weakness};
use super::text;
use crate::modulo::{Modulo, Number, Residues};
use crate::numbers::over_one_denominator;
use crate::recurrence::polynomial_value;
use crate::{Coefficients, Integer, Program, Query, Rational, Result, Warning};

/// The terms that a form is fitted to. Any others only confirm it.
const FITTED_TERMS_MAX: usize = 512;

const DEGREE_MAX: usize = 12;
const ORDER_MAX: usize = 24;

/// Hundreds of forms are tried, so a fit needs `SPARE_MIN` terms to spare, with `EVIDENCE_BITS` in all.
/// Zeros and repeats are easy to predict, so some of them must be other numbers.
const SPARE_MIN: usize = 4;
const EVIDENCE_BITS: u32 = 40;
const FRESH_SPARE_MIN: usize = 2;

/// A guess with fewer terms to spare gives way to a later one that has more, if they differ within as many
/// further terms. Some runs of the partition numbers fit a rational function, with one to spare.
const CONVINCING_SPARE: usize = 16;

/// A guess is strained if it has this many terms for each that confirms it, and those are below this size.
const STRAINED_RATIO: usize = 4;
const SMALL_TERM_MAX: u128 = 1 << 10;

/// An equation modulo a prime is shown as the simplest of its multiples up to this one.
const MULTIPLE_MAX: u64 = 1 << 10;

/// The most first terms that are stated to choose a root of an algebraic equation.
const CONDITIONS_MAX: usize = 4;

/// A program that gives some terms, and that more of them confirm than it took to find it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Guess {
    /// The form that fits.
    pub kind: GuessKind,
    /// Its text, for [`Program::new`]. It starts with `E.g.f.:` if the form is that of the exponential
    /// generating function.
    pub program: String,
    /// The terms that were left over to confirm it. Zeros do not count, unless they end a polynomial that has
    /// none among its own terms.
    pub spare: usize,
    /// Whether it took most of the terms to find it, and the rest are small enough to fit by chance.
    is_strained: bool,
}

impl Guess {
    /// One that says so, if too few terms confirm it.
    ///
    /// # Examples
    /// ```
    /// let powers = fpseries_expr::guess_program(&vec![1, 2, 4, 8, 16].into(), None)?.unwrap();
    /// assert_eq!(powers.warning(), None);
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    #[must_use]
    pub fn warning(&self) -> Option<Warning> {
        let message = format!(
            "it took most of the terms to find this guess, and the {} that confirm it are small numbers, which often fit by chance",
            self.spare
        );
        weakness(self.spare).or(self.is_strained.then(|| Warning::new(message, &(0..0))))
    }
}

/// The forms of a [`Guess`], in the order in which they are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GuessKind {
    /// A quotient of polynomials.
    Rational,
    /// A root of a polynomial equation.
    Algebraic,
    /// A linear recurrence with polynomial coefficients.
    Recurrence,
    /// `Π (1 − xᵏ)^(−eₖ)`, where the exponents have a rational generating function.
    Product,
}

impl fmt::Display for GuessKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Rational => "rational function",
            Self::Algebraic => "algebraic equation",
            Self::Recurrence => "polynomial recurrence",
            Self::Product => "infinite product",
        })
    }
}

/// The first [kind](GuessKind) of program that gives these terms, exactly or for a modulus: as an ordinary
/// generating function, and failing that as an exponential one. One that few terms confirm gives way to a later
/// kind that more do, if the two go on differently. Modulo a composite number, only a rational function is
/// sought. It is a guess, and no proof.
///
/// # Errors
/// Those of [`guess`] and [`guess_modulo`](crate::guess_modulo).
///
/// # Examples
/// ```
/// let terms = vec![1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786].into();
/// let catalan = fpseries_expr::guess_program(&terms, None)?.unwrap();
/// assert_eq!(catalan.program, "1 - A + x*A^2 = 0; A(0) = 1");
/// # Ok::<(), fpseries_expr::Error>(())
/// ```
pub fn guess_program(terms: &Coefficients, modulus: Option<u128>) -> Result<Option<Guess>> {
    search(terms, modulus.map(Ring::new).transpose()?.map(Modulo::Wide))
}

/// As [`guess_program`], for a modulus of any size.
///
/// # Errors
///
/// Those of [`guess_in`](crate::guess_in).
///
/// # Examples
///
/// ```
/// use fpseries::BigRing;
/// use fpseries_expr::{Natural, guess_program_in};
///
/// let ring = BigRing::new((Natural::ONE << 127) - 1u8)?;
/// let found = guess_program_in(&vec![1, 2, 4, 8, 16, 32].into(), ring)?.unwrap();
/// assert_eq!(found.program, "1/(1 - 2*x)");
/// # Ok::<(), fpseries_expr::Error>(())
/// ```
pub fn guess_program_in(terms: &Coefficients, modulus: impl Domain) -> Result<Option<Guess>> {
    search(terms, Some(Modulo::of(modulus)?))
}

fn search(terms: &Coefficients, modulus: Option<Modulo>) -> Result<Option<Guess>> {
    let rational = modulus.map_or_else(|| guess(terms), |ring| of_residues(terms, ring))?;
    let mut best = rational.map(|found| {
        let below: Vec<_> =
            [Rational::ONE].into_iter().chain(found.coefficients.iter().map(|c| -c)).collect();
        let program = text::fraction(&found.numerator, &below);
        Guess { kind: GuessKind::Rational, program, spare: found.spare, is_strained: false }
    });
    let is_convincing =
        |best: &Option<Guess>| best.as_ref().is_some_and(|best| best.spare >= CONVINCING_SPARE);
    if is_convincing(&best) || modulus.is_some_and(|ring| !ring.is_prime()) {
        return Ok(best);
    }
    let ring = modulus.map_or_else(Modulo::witness, Ok)?;
    let search = Search {
        terms,
        residues: ring.reduce(terms, terms.len())?,
        fitted: (0..terms.len().min(FITTED_TERMS_MAX)).map(|k| terms.get(k)).collect(),
        ring,
        is_exact: modulus.is_none(),
    };
    // A power of a series that starts late has few terms in sight, or none, and so fits anything.
    let zeros = search.residues.nonzero_from(0).unwrap_or(terms.len());
    let offsets = move |degree: usize| {
        let is_in_sight = zeros < CONDITIONS_MAX && 2 * degree * zeros < terms.len();
        is_in_sight.then_some(0).into_iter().chain((zeros > 0).then_some(zeros))
    };
    let forms = (1..=DEGREE_MAX)
        .flat_map(|degree| offsets(degree).map(move |offset| Form::Algebraic { degree, offset }))
        .chain((1..=ORDER_MAX).map(Form::Recurrence))
        .chain([Form::Product]);
    for (form, is_egf) in
        [false, true].into_iter().flat_map(|is_egf| forms.clone().map(move |form| (form, is_egf)))
    {
        if let Some(rival) =
            search.attempt(form, is_egf, best.as_ref().map_or(0, |best| best.spare))
            && best.as_ref().is_none_or(|best| search.differ_later(best, &rival))
        {
            best = Some(rival);
        }
        if is_convincing(&best) {
            break;
        }
    }
    Ok(best)
}

struct Search<'a> {
    terms: &'a Coefficients,
    residues: Residues,
    fitted: Coefficients,
    /// The modulus, or a random prime if the terms are exact.
    ring: Modulo,
    is_exact: bool,
}

impl Search<'_> {
    /// A guess of this form, with more terms to spare than `to_beat`.
    fn attempt(&self, form: Form, is_egf: bool, to_beat: usize) -> Option<Guess> {
        let (ansatz, len) = (Ansatz { terms: &self.fitted, form, is_egf }, self.fitted.len());
        let (layout, residues) = ansatz.fit(self.ring)?;
        let spare = confirming(&self.residues, layout.spare + self.terms.len() - len);
        let last =
            Vec::from_iter(self.residues.part((len - layout.spare).saturating_sub(1)..len).iter());
        let fresh =
            last.windows(2).filter(|pair| pair[1] != Number::ZERO && pair[1] != pair[0]).count();
        if layout.spare < SPARE_MIN.max(terms_for(EVIDENCE_BITS, self.ring))
            || fresh < FRESH_SPARE_MIN
            || spare <= to_beat
            || matches!(form, Form::Recurrence(_))
                && self.has_late_exception(&residues, layout.width)
        {
            return None;
        }
        let mut numbers =
            if self.is_exact { ansatz.exact_fit().ok()? } else { self.lifted(&residues) };
        numbers.resize(residues.len(), Rational::ZERO);
        let numbers: Vec<Rational> =
            over_one_denominator(&numbers).0.into_iter().map(Into::into).collect();
        let polynomials: Vec<_> = numbers.chunks(layout.width).map(<[_]>::to_vec).collect();
        let (kind, texts) = self.programs(&ansatz, polynomials)?;
        let label = if is_egf { "E.g.f.: " } else { "" };
        let program = texts
            .into_iter()
            .map(|text| format!("{label}{text}"))
            .find(|text| self.is_given_by(text).unwrap_or(false))?;
        let is_small =
            |term: &Number| self.ring.lifted(term).unsigned_abs() < SMALL_TERM_MAX.into();
        let is_strained =
            self.is_exact && STRAINED_RATIO * spare < self.terms.len() && last.iter().all(is_small);
        Some(Guess { kind, program, spare, is_strained })
    }

    /// Whether all of a recurrence's polynomials vanish at an index in the later half of the terms. Such a
    /// common factor excuses a term that breaks the law, and more of those would follow.
    fn has_late_exception(&self, polynomials: &Residues, width: usize) -> bool {
        let len = self.fitted.len();
        let first = (0..len).find(|&n| !self.fitted.get(n).is_zero()).unwrap_or(0);
        let polynomials: Vec<_> = (0..polynomials.len())
            .step_by(width)
            .map(|at| polynomials.part(at..at + width))
            .collect();
        (first.midpoint(len)..len).any(|n| {
            polynomials.iter().all(|p| self.ring.eval(p, &self.ring.word(n as u64)) == Number::ZERO)
        })
    }

    fn differ_later(&self, a: &Guess, b: &Guess) -> bool {
        let query = Query::first(CONVINCING_SPARE).starting_at(self.terms.len());
        let later = |guess: &Guess| self.residues_of(&Program::new(&guess.program)?, &query);
        matches!((later(a), later(b)), (Ok(a), Ok(b)) if a != b)
    }

    /// The least integers with the residues of some small multiple.
    fn lifted(&self, residues: &Residues) -> Vec<Rational> {
        let ring = self.ring;
        let multiple = |by: u64| {
            residues.iter().map(move |term| ring.lifted(&ring.product(&term, &ring.word(by))))
        };
        let height = |&by: &u64| multiple(by).map(UnsignedAbs::unsigned_abs).max();
        let end = ring.modulus().try_into().unwrap_or(u64::MAX).min(MULTIPLE_MAX);
        multiple((1..end).min_by_key(height).unwrap_or(1)).map(Into::into).collect()
    }

    /// Programs for the fit, the shortest first.
    fn programs(
        &self,
        ansatz: &Ansatz,
        mut polynomials: Vec<Vec<Rational>>,
    ) -> Option<(GuessKind, Vec<String>)> {
        let factorial = |n: usize| (1..=n).map(Integer::from).product::<Integer>();
        let coefficient = |n: usize| {
            if ansatz.is_egf { self.terms.get(n) / factorial(n) } else { self.terms.get(n) }
        };
        let mut quotient = |offset: usize| {
            let negated = usize::from(
                polynomials[1].iter().find(|c| !c.is_zero()).is_some_and(Signed::is_negative),
            );
            polynomials[negated].iter_mut().for_each(|c| *c = -&*c);
            text::fraction(
                &[&vec![Rational::ZERO; offset], &polynomials[0][..]].concat(),
                &polynomials[1],
            )
        };
        Some(match ansatz.form {
            Form::Algebraic { degree: 1, offset } => (GuessKind::Rational, vec![quotient(offset)]),
            Form::Product => {
                let first = (0..self.terms.len()).find(|&n| !self.terms.get(n).is_zero())?;
                let leading = Some(coefficient(first))
                    .filter(|c| !c.is_one())
                    .map_or(String::new(), |c| c.to_string());
                (
                    GuessKind::Product,
                    vec![text::product(&[
                        leading,
                        text::power("x", first),
                        format!("mset({})", quotient(0)),
                    ])],
                )
            }
            Form::Algebraic { offset, .. } => {
                let shown = if offset == 0 {
                    String::new()
                } else {
                    format!("; {}*A", text::power("x", offset))
                };
                let mut program = text::equation(&polynomials, "x", |i| text::power("A", i));
                let with_next = |n: usize| {
                    program += &format!(
                        "; A{}(0) = {}",
                        "'".repeat(n),
                        coefficient(offset + n) * factorial(n)
                    );
                    format!("{program}{shown}")
                };
                (GuessKind::Algebraic, (0..CONDITIONS_MAX).map(with_next).collect())
            }
            Form::Recurrence(order) => {
                let equation = text::equation(&polynomials, "n", |lag| {
                    if lag == 0 { "a(n)".into() } else { format!("a(n-{lag})") }
                });
                let is_open =
                    |n: &usize| *n < order || polynomial_value(&polynomials[0], *n).is_zero();
                let given = (0..self.fitted.len())
                    .filter(is_open)
                    .map(|n| format!("; a({n}) = {}", coefficient(n)));
                let has_leading = polynomials[0].iter().any(|c| !c.is_zero());
                (
                    GuessKind::Recurrence,
                    has_leading
                        .then(|| equation + &given.collect::<String>())
                        .into_iter()
                        .collect(),
                )
            }
        })
    }

    fn residues_of(&self, program: &Program, query: &Query) -> Result<Residues> {
        Ok(program.residues(self.ring, query, &mut |_| ControlFlow::Continue(()))?.terms)
    }

    fn is_given_by(&self, text: &str) -> Result<bool> {
        let (program, query) = (Program::new(text)?, Query::first(self.terms.len()));
        if self.is_exact {
            return Ok(program
                .exact(&query)?
                .coefficients
                .iter()
                .enumerate()
                .all(|(n, term)| *term == self.terms.get(n)));
        }
        Ok(self.residues_of(&program, &query)? == self.residues)
    }
}
