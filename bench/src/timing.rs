//! Timing contenders in turn, and checking that they agree.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// A sample repeats a short call for about this long, so that the clock's cost does not show.
const SAMPLE: Duration = Duration::from_millis(2);
const BUDGET: Duration = Duration::from_secs(2);
/// A peer whose call is so long is timed only once.
const SLOW: Duration = Duration::from_secs(3);
const ROUNDS: std::ops::RangeInclusive<usize> = 5..=61;

pub struct Contender<'a> {
    pub name: &'static str,
    /// The result in a form that all contenders share, or `None` for one that only sets a scale.
    answer: Option<String>,
    run: Box<dyn FnMut() + 'a>,
    /// How long the call for the answer took.
    first_call: Duration,
}

impl<'a> Contender<'a> {
    /// Times `run`, from its inputs to an owned result and its release. `answer` is not timed.
    pub fn new<T, A: std::fmt::Debug>(
        name: &'static str,
        mut run: impl FnMut() -> T + 'a,
        answer: impl FnOnce(T) -> A,
    ) -> Self {
        let start = Instant::now();
        let (result, first_call) = (run(), start.elapsed());
        let answer = Some(format!("{:?}", answer(result)));
        Self { answer, first_call, ..Self::yardstick(name, run) }
    }

    /// A contender that computes something else, for scale.
    pub fn yardstick<T>(name: &'static str, mut run: impl FnMut() -> T + 'a) -> Self {
        let run = Box::new(move || drop(black_box(run())));
        Self { name, answer: None, run, first_call: Duration::ZERO }
    }

    /// The first call is not timed: it restores the caches and the heap after the other contenders.
    fn sample(&mut self, calls: u32) -> Duration {
        (self.run)();

        let start = Instant::now();
        (0..calls).for_each(|_| (self.run)());
        start.elapsed() / calls
    }
}

/// Each contender's median time in milliseconds, or the name of one that disagrees with the first.
pub fn race(contenders: Vec<Contender>) -> Result<Vec<(&'static str, f64)>, &'static str> {
    check(&contenders)?;
    let (slow, quick): (Vec<_>, _) =
        contenders.into_iter().partition(|c| c.first_call > SLOW && c.name != "fpseries");
    let once = slow.iter().map(|c| (c.name, c.first_call.as_secs_f64() * 1e3));
    Ok(medians(quick, BUDGET).into_iter().chain(once).collect())
}

/// The name of a contender that disagrees with the first, as an error.
pub fn check(contenders: &[Contender]) -> Result<(), &'static str> {
    let wrong = contenders.iter().find(|c| c.answer.is_some() && c.answer != contenders[0].answer);
    wrong.map_or(Ok(()), |wrong| Err(wrong.name))
}

/// The rounds stop once the `budget` is spent.
pub fn medians(mut contenders: Vec<Contender>, budget: Duration) -> Vec<(&'static str, f64)> {
    let calls_per_sample =
        |c: &mut Contender| (SAMPLE.as_nanos() / c.sample(1).as_nanos().max(1)).max(1) as u32;
    let calls: Vec<u32> = contenders.iter_mut().map(calls_per_sample).collect();
    let (mut samples, start) = (vec![Vec::new(); contenders.len()], Instant::now());
    for round in 0..*ROUNDS.end() {
        if round >= *ROUNDS.start() && start.elapsed() > budget {
            break;
        }
        for ((contender, &calls), samples) in contenders.iter_mut().zip(&calls).zip(&mut samples) {
            samples.push(contender.sample(calls));
        }
    }
    let median = |mut samples: Vec<Duration>| {
        samples.sort();
        samples[samples.len() / 2].as_secs_f64() * 1e3
    };
    contenders.iter().map(|c| c.name).zip(samples.into_iter().map(median)).collect()
}

/// The least time, in seconds for a call, that each contender takes in a few short rounds. Among
/// thousands of cells some are always disturbed, and a minimum forgets that where a median would not.
pub fn least_times(contenders: &mut [Contender]) -> Vec<f64> {
    const SAMPLE: Duration = Duration::from_micros(150);
    const BUDGET: Duration = Duration::from_millis(8);
    /// A call so long is timed only once.
    const LONG: Duration = Duration::from_millis(150);
    let mut least: Vec<_> = contenders.iter().map(|c| c.first_call.as_secs_f64()).collect();
    let start = Instant::now();
    for round in 0.. {
        if round >= 3 && start.elapsed() > BUDGET {
            break;
        }
        for (contender, least) in contenders.iter_mut().zip(&mut least) {
            if contender.first_call < LONG {
                let (calls, start) = ((SAMPLE.as_secs_f64() / *least).ceil(), Instant::now());
                (0..calls as u32).for_each(|_| (contender.run)());
                *least = least.min(start.elapsed().as_secs_f64() / calls);
            }
        }
    }
    least
}
