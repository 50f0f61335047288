//! The kinds of coefficient that are not words.

use fpseries::{BigRing, Domain, Field, FieldNumber, Limbs, UBig};

use super::draw::Operands;
use crate::timing::Contender;

pub trait Number: Sized {
    fn of(limbs: Limbs) -> Self;
    fn limbs(&self) -> Limbs;
}

impl Number for Limbs {
    fn of(limbs: Limbs) -> Self {
        limbs
    }

    fn limbs(&self) -> Limbs {
        self.clone()
    }
}

impl Number for FieldNumber {
    fn of(limbs: Limbs) -> Self {
        (&UBig::from(limbs)).into()
    }

    fn limbs(&self) -> Limbs {
        UBig::from(self).into()
    }
}

/// A finite field, as its peers must be told of it.
pub struct Description {
    pub prime: UBig,
    pub order: UBig,
    /// The terms of an extension's modulus, which are words.
    pub modulus: Option<Vec<u64>>,
}

pub trait Kind: Domain<Element: Number> {
    fn description(self) -> Description;

    /// The peers that are written in Rust.
    fn in_rust(_name: &str, _operands: &Operands<Self>) -> Vec<Contender<'static>> {
        Vec::new()
    }
}

impl Kind for BigRing {
    fn description(self) -> Description {
        Description { prime: self.value(), order: self.value(), modulus: None }
    }

    fn in_rust(name: &str, operands: &Operands<Self>) -> Vec<Contender<'static>> {
        super::ark::contenders(name, operands)
    }
}

impl Kind for Field {
    fn description(self) -> Description {
        let modulus = self.modulus().iter().map(FieldNumber::to_u64).collect();
        Description { prime: self.prime(), order: self.order(), modulus }
    }
}
