//! Prime moduli past one word and extension fields, beside FLINT, NTL and ark-poly.

mod answer;
mod ark;
mod draw;
mod flint;
mod fq;
mod kind;
mod ntl;
mod operations;

pub use draw::{Draw, prime};
use fpseries::Field;
pub use kind::Kind;
pub use operations::{Operation, all as operations};

use crate::timing::{self, Contender};
use crate::{Case, Times};

impl<M: Kind> Operation<M> {
    /// Whether it has an answer for `n` terms, which a small field may not.
    pub fn suits(&self, ring: M, n: usize) -> bool {
        let field = ring.description();
        match self.name {
            "log" | "exp" | "sin" | "tan" => field.prime > n.into(),
            "sqrt" => field.prime > 2u8.into(),
            "interp" => field.order > (2 * n).into(),
            _ => true,
        }
    }

    /// Ours, then FLINT's, and then any of the other peers.
    pub fn contenders(
        &self,
        draw: &mut Draw<M>,
        n: usize,
        with_others: bool,
    ) -> Vec<Contender<'static>> {
        let operands = draw::Operands { ring: draw.ring, polys: (self.operands)(draw, n), n };
        let is_unordered = matches!(self.name, "roots" | "factor");
        let mut all = vec![(self.ours)(&operands, is_unordered)];
        all.extend(flint::contenders(
            self.name,
            self.generic,
            self.native,
            &operands,
            is_unordered,
        ));
        if with_others {
            all.extend(ntl::contender(self.name, &operands, is_unordered));
            all.extend(M::in_rust(self.name, &operands));
        }
        all
    }
}

pub fn field(prime: u64, degree: usize) -> Field {
    Field::new(prime, degree).expect("it is a field")
}

/// The times of a `field-` case, or of a `wide-` one, whose modulus is a number of bits. The fastest of FLINT's is
/// called `flint` too.
pub fn measure(case: &Case) -> Option<Result<Times, &'static str>> {
    fn contenders<M: Kind>(name: &str, ring: M, n: usize) -> Option<Vec<Contender<'static>>> {
        let operation = operations().into_iter().find(|operation| operation.name == name)?;
        Some(operation.contenders(&mut Draw::new(ring, n), n, true))
    }
    let contenders = match case.op.split_once('-')? {
        ("wide", name) => contenders(name, prime(case.modulus), case.n)?,
        ("field", name) => contenders(name, field(case.modulus, case.degree), case.n)?,
        _ => return None,
    };
    Some(timing::race(contenders).map(|mut times| {
        let flint = times.iter().filter(|(name, _)| flint::is_contender(name));
        times.push(("flint", flint.map(|time| time.1).fold(f64::INFINITY, f64::min)));
        times
    }))
}
