//! The product's answers, against the interpreter's.

use std::collections::BTreeMap;
use std::ops::ControlFlow::Continue;

use fpseries::{BigRing, Domain, Ring};

use super::interpreter::Interpreter;
use super::programs::{Random, Speller, draw};
use super::series::{Series, UNIT, start};

use super::programs::tree::{Name, Node, Source};
use crate::{ErrorKind, Expansion, Integer, Natural, Program, Query, Rational, Result, constant};

const QUICK_PROGRAMS: u64 = 1500;

/// One of each is tried on a program, after the exact terms.
const MODULI: [&[&str]; 3] = [
    &["2", "3", "5", "7", "11", "13"],
    &[
        "4", "6", "8", "9", "10", "12", "49", "1001", "2^32", "2^64", "2^64+1", "2^128", "10^30",
        "3^200",
    ],
    &["998244353", "10^9+7", "2^61-1", "2^64-59", "2^64+13", "2^127-1", "2^255-19", "2^521-1"],
];

/// The rows that the interpreter works to, in one variable and in two. Some are lost on the way.
const ROWS: [usize; 2] = [12, 7];

/// What a refusal may say, of a program that has an answer.
const KNOWN_REFUSALS: [&str; 3] = ["not supported", "no bound shows", "limit"];

/// With one variable, each has one term or none.
type Rows = Vec<Vec<Rational>>;

/// How a comparison that found no fault ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Agreed,
    /// The product refused, with one of the reasons that the manual gives.
    Refused,
    /// The interpreter found no value, or too little of one.
    Undecided,
}

/// The terms to compare: `count` of them from `first`.
#[derive(Clone, Copy, Debug)]
struct Window {
    first: i64,
    count: usize,
    is_egf: bool,
    has_start: bool,
}

impl Window {
    fn draw(random: &mut Random, end: usize) -> Self {
        let (is_egf, style) = (random.one_in(4), random.below(4));
        let first = match style {
            0 => random.below(end) as i64,
            1 if !is_egf => -2,
            _ => 0,
        };
        let count = if style == 0 && random.one_in(2) { 1 } else { (end as i64 - first) as usize };
        Self { first, count, is_egf, has_start: first != 0 && count > 1 }
    }

    fn query(self) -> Query {
        match self {
            Self { has_start: true, .. } => Query::first(self.count).starting_at(self.first),
            Self { first: 1.., .. } => Query::nth(self.first as u64),
            _ => Query::first(self.count),
        }
        .egf(self.is_egf)
    }

    /// `None` if the series has a pole or a fractional power that the manual forbids.
    fn rows(self, value: &Series) -> Option<Rows> {
        let (end, mut rows) = (self.first + self.count as i64, vec![Vec::new(); self.count]);
        for (&[x, y], coefficient) in value.terms.iter().filter(|&(&[x, _], _)| x < end * UNIT) {
            (x % UNIT == 0 && (x >= 0 || self.has_start)).then_some(())?;
            let Ok(at) = usize::try_from(x / UNIT - self.first) else { continue };
            let column = usize::try_from(y / UNIT).ok().filter(|_| y % UNIT == 0)?;
            let factorial: Integer =
                (1..=x / UNIT * i64::from(self.is_egf)).map(Integer::from).product();
            rows[at].resize(column, Rational::ZERO);
            rows[at].push(coefficient * factorial);
        }
        Some(rows)
    }
}

fn trimmed(mut row: Vec<Rational>) -> Vec<Rational> {
    while row.pop_if(|last| last.is_zero()).is_some() {}
    row
}

/// The rows, and the warnings.
fn run(program: &Program, modulus: Option<&Natural>, query: &Query) -> Result<(Rows, String)> {
    fn plain<T>(found: Expansion<T>, row: impl Fn(T) -> Vec<Rational>) -> (Rows, String) {
        let warnings = found.warnings.iter().map(ToString::to_string).collect();
        (found.coefficients.into_iter().map(row).map(trimmed).collect(), warnings)
    }
    fn residues<M: Domain<Element: Into<Natural>>>(
        program: &Program,
        ring: M,
        query: &Query,
    ) -> Result<(Rows, String)> {
        let exact = |term: M::Element| Rational::from(term.into());
        Ok(match program.has_rows() {
            true => plain(program.modular_rows(ring, query, |_| Continue(()))?, |row| {
                row.into_iter().map(exact).collect()
            }),
            false => plain(program.modular(ring, query)?, |term| vec![exact(term)]),
        })
    }
    match modulus {
        None if program.has_rows() => {
            Ok(plain(program.exact_rows(query, |_| Continue(()))?, |row| row))
        }
        None => Ok(plain(program.exact(query)?, |term| vec![term])),
        Some(modulus) => match u128::try_from(modulus) {
            Ok(narrow @ ..=0xffff_ffff) => residues(program, Ring::<u32>::new(narrow)?, query),
            Ok(wide @ ..=0x1_0000_0000_0000_0000) => {
                residues(program, Ring::<u64>::new(wide)?, query)
            }
            _ => residues(program, BigRing::new(modulus.clone())?, query),
        },
    }
}

/// By Euclid's algorithm, if the denominator is a unit.
fn residue(value: &Rational, modulus: &Natural) -> Option<Rational> {
    let m = Integer::from(modulus.clone());
    let mut pair = [m.clone(), Integer::from(value.denominator().clone())];
    let mut factors = [Integer::ZERO, Integer::ONE];
    while !pair[1].is_zero() {
        let quotient = &pair[0] / &pair[1];
        let step = |[a, b]: [Integer; 2]| [b.clone(), a - &quotient * b];
        (pair, factors) = (step(pair), step(factors));
    }
    pair[0].is_one().then(|| ((value.numerator() * &factors[0] % &m + &m) % &m).into())
}

fn reduced(rows: &Rows, modulus: &Natural) -> Option<Rows> {
    rows.iter()
        .map(|row| {
            row.iter().map(|term| residue(term, modulus)).collect::<Option<_>>().map(trimmed)
        })
        .collect()
}

/// A fault is an `Err`.
type Checked<T> = std::result::Result<T, String>;

struct Case {
    source: Source,
    text: String,
    random: Random,
    rows: usize,
}

impl Case {
    fn new(seed: u64) -> Self {
        let (source, text, random) = draw(seed);
        let mut case = Self { source, text, random, rows: 0 };
        case.rows = ROWS[usize::from(case.mentions("y"))];
        case
    }

    fn mentions(&self, name: &str) -> bool {
        match &self.source {
            Source::Formula { b, value } => {
                value.mentions(name) || value.mentions("B") && b.mentions(name)
            }
            Source::Equations { equations, .. } => {
                equations.iter().flatten().any(|side| side.mentions(name))
            }
            Source::Recurrence { .. } => false,
        }
    }

    /// The product's own solution for an unknown, to be substituted back.
    fn solution(&mut self, name: Name) -> Option<(Name, Series)> {
        let program = Program::new(&Speller(&mut self.random).program(&self.source, name)).ok()?;
        let program = if program.has_rows() { program.with_rows("x").ok()? } else { program };
        let rows = run(&program, None, &Query::first(self.rows)).ok()?.0.into_iter().zip(0..);
        let terms = rows.flat_map(|(row, x)| {
            row.into_iter().zip(0..).map(move |(c, y)| ([x * UNIT, y * UNIT], c))
        });
        Some((name, Series::new(terms, self.rows as i64 * UNIT)))
    }

    fn expected(&mut self) -> Checked<Option<Series>> {
        start(self.rows);
        let mut interpreter = Interpreter::default();
        match self.source.clone() {
            Source::Formula { b, value } => {
                if value.mentions("B") {
                    let Some(b) = interpreter.value(&b) else { return Ok(None) };
                    interpreter.bound.push(("B", b));
                }
                Ok(interpreter.value(&value))
            }
            Source::Recurrence { equation, initial } => {
                Ok(Some(run_recurrence(&equation, initial, self.rows)))
            }
            Source::Equations { equations, conditions } => {
                let solutions =
                    ["A", "C"][..equations.len()].iter().map(|name| self.solution(name));
                let Some(solutions) = solutions.collect::<Option<Vec<_>>>() else {
                    return Ok(None);
                };
                interpreter.bound = solutions;
                let a = interpreter.bound[0].1.clone();
                for (order, value) in conditions {
                    let term = a.terms.get(&[order as i64 * UNIT, 0]).cloned().unwrap_or_default();
                    ensure(term == value, || {
                        format!("term {order} is {term}, and not as it is stated")
                    })?;
                }
                let mut known = a.known;
                for [left, right] in &equations {
                    let Some((left, right)) = interpreter.value(left).zip(interpreter.value(right))
                    else {
                        return Ok(None);
                    };
                    let difference = left.minus(&right);
                    ensure(difference.terms.is_empty(), || {
                        format!("the sides differ by {difference:?}")
                    })?;
                    known = known.min(difference.known);
                }
                Ok(Some(a.below(known)))
            }
        }
    }

    fn check(&mut self) -> Checked<Outcome> {
        // With no x, the other variable would take its place.
        if self.mentions("y") && !self.mentions("x") {
            return Ok(Outcome::Undecided);
        }
        let value = self.expected()?.filter(|value| value.known >= 3 * UNIT);
        let Some(value) = value else { return Ok(Outcome::Undecided) };
        let window = Window::draw(&mut self.random, self.rows.min((value.known / UNIT) as usize));
        let (query, expected) = (window.query(), window.rows(&value));
        let mut program = Program::new(&self.text);
        if let Ok(explanation) = program.as_ref().map_err(Clone::clone).and_then(Program::explain)
            && explanation.rows.is_some_and(|rows| rows != "x")
        {
            program = program.and_then(|program| program.with_rows("x"));
            let by_x = program
                .as_ref()
                .ok()
                .and_then(|program| run(program, None, &Query::first(40).starting_at(-2)).ok());
            ensure(by_x.is_none() || !explanation.warnings.is_empty(), || {
                "the rows are numbered by y".into()
            })?;
        }
        let (program, exact) = match program
            .and_then(|program| Ok((run(&program, None, &query)?.0, program)))
        {
            Ok((exact, program)) => (program, exact),
            Err(_) if expected.is_none() || is_unfit(&value, window) => return Ok(Outcome::Agreed),
            Err(error) => {
                let is_known = KNOWN_REFUSALS.iter().any(|words| error.to_string().contains(words));
                return ensure(is_known, || format!("{window:?} is refused: {error}"))
                    .map(|()| Outcome::Refused);
            }
        };
        ensure(Some(&exact) == expected.as_ref(), || {
            format!("{window:?} gives {}, not {}", shown(Some(&exact)), shown(expected.as_ref()))
        })?;
        self.check_explanation(&program, &query, &exact)?;
        // A gcd of polynomials is that of their residues.
        let has_residues = !self.mentions("polynomial_gcd");
        for moduli in MODULI.into_iter().filter(|_| has_residues) {
            check_residues(&program, self.random.pick(moduli), &query, &exact)
                .map_err(|fault| format!("{window:?} {fault}"))?;
        }
        Ok(Outcome::Agreed)
    }

    fn check_explanation(&self, program: &Program, query: &Query, exact: &Rows) -> Checked<()> {
        let explanation = program.explain().map_err(|error| error.to_string())?;
        let again = Program::new(&explanation.program)
            .and_then(|program| {
                explanation.rows.iter().try_fold(program, |program, name| program.with_rows(name))
            })
            .and_then(|program| run(&program, None, query));
        ensure(again == Ok((exact.clone(), String::new())), || {
            format!("it is explained as {explanation}, which gives {again:?}")
        })
    }
}

/// Whether a term outside the window is no part of a power series with polynomial rows.
fn is_unfit(value: &Series, window: Window) -> bool {
    Window { first: -64, count: 128, is_egf: false, ..window }.rows(value).is_none()
}

fn check_residues(program: &Program, modulus: &str, query: &Query, exact: &Rows) -> Checked<()> {
    let modulus = &Natural::try_from(constant(modulus).unwrap()).unwrap();
    let (expected, found) = (reduced(exact, modulus), run(program, Some(modulus), query));
    let is_right = match &found {
        Ok((_, warnings)) if warnings.contains("smallest residue") => true,
        Ok((rows, _)) => Some(rows) == expected.as_ref(),
        Err(error) => expected.is_none() && error.kind() == ErrorKind::Division,
    };
    ensure(is_right, || {
        let found = found.map_or_else(|error| error.to_string(), |(rows, _)| shown(Some(&rows)));
        format!("mod {modulus} gives {found}, not {}", shown(expected.as_ref()))
    })
}

/// The terms as far as the equation determines them. It is linear in the latest, so two trials give that.
fn run_recurrence([left, right]: &[Node; 2], initial: Vec<Rational>, rows: usize) -> Series {
    let lead = i64::from(matches!(left, Node::Binary('-', _)));
    let mut interpreter = Interpreter { sequence: initial, ..Interpreter::default() };
    while interpreter.sequence.len() < rows {
        interpreter.bound = vec![("n", (interpreter.sequence.len() as i64 - lead).into())];
        let [at_zero, at_one] = [0, 1].map(|trial: u8| {
            interpreter.sequence.push(trial.into());
            let difference = interpreter
                .value(left)
                .zip(interpreter.value(right))
                .and_then(|(a, b)| a.minus(&b).number());
            interpreter.sequence.pop();
            difference
        });
        match at_zero.zip(at_one) {
            Some((a, b)) if a != b => interpreter.sequence.push(&a / (&a - b)),
            _ => break,
        }
    }
    let known = interpreter.sequence.len() as i64 * UNIT;
    Series::new(interpreter.sequence.into_iter().zip(0..).map(|(c, n)| ([n * UNIT, 0], c)), known)
}

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Checked<()> {
    if holds { Ok(()) } else { Err(fault()) }
}

fn shown(rows: Option<&Rows>) -> String {
    let row =
        |row: &Vec<Rational>| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
    rows.map_or("a refusal".into(), |rows| rows.iter().map(row).collect::<Vec<_>>().join("; "))
}

#[test]
fn the_product_agrees_with_the_interpreter() {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().expect(name));
    let first = setting("FPSERIES_SEED").unwrap_or(0);
    let count = setting("FPSERIES_PROGRAMS").unwrap_or(QUICK_PROGRAMS);
    let (mut tally, mut faults) = (BTreeMap::<_, u64>::new(), 0);
    for seed in first..first + count {
        match std::panic::catch_unwind(|| Case::new(seed).check()).unwrap_or(Err("a panic".into()))
        {
            Ok(outcome) => *tally.entry(outcome).or_default() += 1,
            Err(fault) => {
                println!("seed {seed}: {:?}\n    {fault}", draw(seed).1);
                faults += 1;
            }
        }
    }
    println!("{tally:?}");
    assert_eq!(faults, 0);
    assert!(count < 100 || tally[&Outcome::Agreed] > count * 2 / 3);
}
