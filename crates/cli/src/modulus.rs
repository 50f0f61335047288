//! The value of `--mod`.

use fpseries::{BigRing, Ring};
use fpseries_expr::Natural;

/// A ring on the narrowest coefficients that hold its residues.
#[derive(Clone, Copy, Debug)]
pub enum Modulus {
    Narrow(Ring<u32>),
    Wide(Ring<u64>),
    Long(BigRing),
}

/// Evaluates `body` on the ring within.
macro_rules! with_ring {
    ($modulus:expr, $ring:ident => $body:expr) => {
        match $modulus {
            crate::modulus::Modulus::Narrow($ring) => $body,
            crate::modulus::Modulus::Wide($ring) => $body,
            crate::modulus::Modulus::Long($ring) => $body,
        }
    };
}
pub(crate) use with_ring;

impl Modulus {
    /// `None` if the value is out of range.
    pub fn new(value: Natural) -> Option<Self> {
        let short = u128::try_from(&value).unwrap_or(u128::MAX);
        let word = Ring::new(short).map(Self::Narrow).or(Ring::new(short).map(Self::Wide));
        word.or_else(|_| BigRing::new(value).map(Self::Long)).ok()
    }

    pub fn value(self) -> Natural {
        match self {
            Self::Narrow(ring) => fpseries::Modulus::value(ring).into(),
            Self::Wide(ring) => fpseries::Modulus::value(ring).into(),
            Self::Long(ring) => ring.value(),
        }
    }
}
