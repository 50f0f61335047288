//! `fps judge`: judges' problems, each a few lines of reading and writing around a library call.

mod convolutions;
mod input;
mod library_checker;
mod luogu;
mod numbers;

use fpseries::{Mod998244353, Word};
use input::Input;

use crate::destination::Destination;
use crate::digits::write_words;
use crate::failure::{Failure, Result, quoted};

const P: Mod998244353 = Mod998244353;

type Problem = (&'static str, fn(&mut Input) -> Result<Answer>);

/// Lines of output, held back until nothing more can fail.
#[derive(Default)]
struct Answer(Vec<Line>);

enum Line {
    Narrow(Vec<u32>),
    Wide(Vec<u64>),
    Text(String),
}

impl From<Vec<u32>> for Line {
    fn from(words: Vec<u32>) -> Self {
        Self::Narrow(words)
    }
}

impl From<Vec<u64>> for Line {
    fn from(words: Vec<u64>) -> Self {
        Self::Wide(words)
    }
}

impl From<fpseries::Series<Mod998244353>> for Line {
    fn from(series: fpseries::Series<Mod998244353>) -> Self {
        Self::Narrow(series.into_coefficients())
    }
}

impl Line {
    fn text(value: impl ToString) -> Self {
        Self::Text(value.to_string())
    }
}

fn line(line: impl Into<Line>) -> Result<Answer> {
    Ok(Answer(vec![line.into()]))
}

/// The number of words, and then the words.
fn counted(words: Vec<u32>) -> Result<Answer> {
    Ok(Answer(vec![Line::text(words.len()), words.into()]))
}

fn padded<W: Word>(mut words: Vec<W>, len: usize) -> Vec<W> {
    words.resize(len, W::default());
    words
}

fn problems() -> impl Iterator<Item = &'static Problem> {
    library_checker::PROBLEMS
        .iter()
        .chain(numbers::PROBLEMS)
        .chain(convolutions::PROBLEMS)
        .chain(luogu::PROBLEMS)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    problems().map(|problem| problem.0)
}

pub fn run(name: &str) -> Result<()> {
    let wanted = name.to_lowercase();
    let (_, solve) = problems()
        .find(|problem| problem.0.eq_ignore_ascii_case(&wanted))
        .ok_or_else(|| unknown(&wanted))?;
    let mut input = Input::new(Box::new(std::io::stdin().lock()));
    let Answer(lines) = solve(&mut input)?;
    input.expect_end()?;
    Destination::Stdout.write(|out| {
        lines.iter().try_for_each(|line| {
            match line {
                Line::Narrow(words) => write_words(out, words, b' ')?,
                Line::Wide(words) => write_words(out, words, b' ')?,
                Line::Text(text) => out.write_all(text.as_bytes())?,
            }
            writeln!(out)
        })
    })
}

fn unknown(name: &str) -> Failure {
    let full = name.replace("fps", "formal_power_series");
    let likeness = |known: &str| {
        let known = &known.to_lowercase();
        let bonus = if known.contains(&full) { 0.5 } else { 0.0 };
        strsim::normalized_levenshtein(&full, known) + bonus
    };
    let nearest = names()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
        .filter(|known| likeness(known) >= 0.5);
    let hint = nearest.map_or(String::new(), |known| format!(" did you mean {known}?"));
    Failure::malformed(format!(
        "unknown problem {}:{hint} fps judge --list names them all",
        quoted(name)
    ))
}
