//! Giving up tuned paths for their plain twins, the least valuable first, until a bundle fits.

use fpseries::internal::TUNED_PATHS;

use crate::CRATE;
use crate::error::Error;
use crate::library::Library;
use crate::print::print;
use crate::program::Program;
use crate::prune::prune;
use crate::syntax::mark::stem;

/// A program with the library code that it needs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bundle {
    /// The file to submit.
    pub text: String,
    /// A few words on each tuned path that the program would have taken, and for which there was no room.
    pub given_up: Vec<&'static str>,
}

struct Fitting<'a> {
    library: Library,
    program: Program,
    source: &'a str,
}

pub fn fit(prepared: Result<&str, &str>, source: &str, limit: usize) -> Result<Bundle, Error> {
    let complete = |text| Bundle { text, given_up: Vec::new() };
    let Some(program) = Program::parse(source)? else { return Ok(complete(source.into())) };
    let library = prepared.map_err(String::from).and_then(Library::parse).map_err(|problem| {
        Error::Unsupported(format!("this build's library cannot be bundled: {problem}"))
    })?;
    let mut fitting = Fitting { library, program, source };
    let mut best = complete(fitting.text(0));
    if best.text.len() <= limit {
        return Ok(best);
    }
    // A bisection, in which giving up `paths[..low]` is too little. Giving up all of them is tried first.
    let paths = fitting.paths_in_reach();
    let (mut low, mut enough) = (0, paths.len() + 1);
    let mut count = paths.len();
    while count > low {
        let text = fitting.text(paths[count - 1] + 1);
        if text.len() <= limit {
            let given_up = paths[..count].iter().map(|&path| TUNED_PATHS[path].1).collect();
            (best, enough) = (Bundle { text, given_up }, count);
        } else {
            low = count;
        }
        count = (low + enough) / 2;
    }
    Ok(best)
}

impl Fitting<'_> {
    /// The bundle without the first `given_up` tuned paths.
    fn text(&mut self, given_up: usize) -> String {
        for (place, (guard, _)) in TUNED_PATHS.iter().enumerate() {
            self.library.set_guard(guard, Some(place >= given_up));
        }
        let code = print(&self.library, &self.program, &prune(&self.library, &self.program));
        let version = env!("CARGO_PKG_VERSION");
        format!("{}\n// {CRATE} {version}, MIT OR Apache-2.0\n{code}\n", self.source)
    }

    /// The places of the tuned paths whose guards the program can reach.
    fn paths_in_reach(&mut self) -> Vec<usize> {
        TUNED_PATHS.iter().for_each(|(guard, _)| self.library.set_guard(guard, None));
        let kept = prune(&self.library, &self.program);
        let guards = kept
            .pieces
            .keys()
            .map(|&id| &self.library.pieces[id])
            .filter(|it| it.is_like_a_guard());
        let names: Vec<_> = guards.map(|piece| stem(&piece.names[0])).collect();
        (0..TUNED_PATHS.len()).filter(|&place| names.contains(&TUNED_PATHS[place].0)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::common::solution;
    use crate::{DEFAULT_LIMIT, PREPARED};

    /// Of each kind of operation, those that need the most code.
    #[test]
    fn the_smallest_bundles_are_within_their_limits() {
        let series =
            |calls: &str| format!("Series::new(P, a, n)?.{calls}?.coefficients().to_vec()");
        let lazy = r#"{ let s = LazySystem::new(P);
            s.solve("T", |t| s.x() * t.pow(n as u64) + a[0])?.to_series(n)?.into_coefficients() }"#;
        let mut library = Library::parse(PREPARED.unwrap()).unwrap();
        for (task, limit) in [
            ("convolve(P, &a[..n], &a[n..])?", 32_000),
            (&series("sqrt()"), 50_000),
            (&series("revert()"), 50_000),
            (&series("inv()?.log()?.exp()?.sqrt()?.pow(n as u64)"), DEFAULT_LIMIT),
            ("Poly::new(P, &a[..n]).roots()?", DEFAULT_LIMIT),
            ("Poly::new(P, &a[..n]).factor()?.factors[0].0.coefficients().to_vec()", DEFAULT_LIMIT),
            (lazy, DEFAULT_LIMIT),
        ] {
            for modulus in ["998244353", "1000000007"] {
                let source = &solution(task).replace("998244353", modulus);
                let program = Program::parse(source).unwrap().unwrap();
                let mut fitting = Fitting { library, program, source };
                let size = fitting.text(TUNED_PATHS.len()).len();
                assert!(size <= limit, "{task} mod {modulus}: {size} bytes");
                library = fitting.library;
            }
        }
    }
}
