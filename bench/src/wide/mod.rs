//! Prime moduli past one word, beside FLINT, NTL and ark-poly.

mod answer;
mod ark;
mod draw;
mod flint;
mod ntl;
mod operations;

pub use draw::{Draw, prime};
pub use operations::{Operation, all as operations};

use crate::timing::{self, Contender};
use crate::{Case, Times};

/// The names of FLINT's contenders.
const FLINT: [&str; 2] = ["mpn_mod", "fmpz_mod"];

impl Operation {
    /// Ours, then FLINT's, and then any of the other peers.
    pub fn contenders(
        &self,
        draw: &mut Draw,
        n: usize,
        with_others: bool,
    ) -> Vec<Contender<'static>> {
        let operands = draw::Operands { ring: draw.ring, polys: (self.operands)(draw, n), n };
        let is_unordered = matches!(self.name, "roots" | "factor");
        let mut all = vec![(self.ours)(&operands, is_unordered)];
        all.extend(flint::contenders(self.generic, self.native, &operands, is_unordered));
        if with_others {
            all.extend(ntl::contender(self.name, &operands, is_unordered));
            all.extend(ark::contenders(self.name, &operands));
        }
        all
    }
}

/// The times of a `wide-` case, whose modulus is a number of bits. The faster of FLINT's is called `flint` too.
pub fn measure(case: &Case) -> Option<Result<Times, &'static str>> {
    let name = case.op.strip_prefix("wide-")?;
    let operation = operations().into_iter().find(|operation| operation.name == name)?;
    let contenders =
        operation.contenders(&mut Draw::new(prime(case.modulus), case.n), case.n, true);
    Some(timing::race(contenders).map(|mut times| {
        let flint = times.iter().filter(|(name, _)| FLINT.contains(name));
        times.push(("flint", flint.map(|time| time.1).fold(f64::INFINITY, f64::min)));
        times
    }))
}
