//! Every function that a name may stand for.

use std::ops::RangeInclusive;

use super::function::Function;

/// Functions of series that are written in terms of the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Special {
    /// One over this.
    Reciprocal(Function),
    LambertW,
    /// Its arguments are the number of upper parameters, the series, and then all the parameters.
    Hypergeom,
    BesselI,
    BesselJ,
    Theta(u8),
    Eta,
    /// The same function, under a name that no other system gives to another.
    DedekindEta,
    /// `(a; q)ₙ`, of `a`, `q` and `n`. The last is infinite, and `q` is `a`, if they are left out.
    QPochhammer,
    /// `O(x^n)`, at the end of a side of a chain.
    Order,
}

/// Functions of an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    Factorial,
    DoubleFactorial,
    Binomial,
    Floor,
    Ceiling,
    Abs,
    Mod,
    Gcd,
    Lcm,
    Moebius,
    Totient,
    /// The sum of this power of the divisors, unless a second argument gives one.
    Sigma(u8),
    Prime,
    Fibonacci,
    Lucas,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Function(Function),
    Special(Special),
    Arithmetic(Arithmetic),
}

/// The names, in lower case, beyond each [`Function`]'s own.
const NAMES: &[(&[&str], Builtin)] = {
    use Arithmetic::*;
    use Builtin::{Arithmetic as Of, Function as Plain, Special as Series};
    use Special::*;
    &[
        (&["series_reversion", "serreverse", "inverseseries"], Plain(Function::Revert)),
        (&["deriv"], Plain(Function::Diff)),
        (&["intformal", "integrate"], Plain(Function::Int)),
        (&["sec"], Series(Reciprocal(Function::Cos))),
        (&["csc", "cosec"], Series(Reciprocal(Function::Sin))),
        (&["cot", "cotan"], Series(Reciprocal(Function::Tan))),
        (&["sech"], Series(Reciprocal(Function::Cosh))),
        (&["csch", "cosech"], Series(Reciprocal(Function::Sinh))),
        (&["coth", "cotanh"], Series(Reciprocal(Function::Tanh))),
        (&["lambertw", "productlog"], Series(LambertW)),
        (&["hypergeom", "hypergeometricpfq"], Series(Hypergeom)),
        (&["besseli"], Series(BesselI)),
        (&["besselj"], Series(BesselJ)),
        (&["theta_2", "theta2"], Series(Theta(2))),
        (&["theta_3", "theta3"], Series(Theta(3))),
        (&["theta_4", "theta4"], Series(Theta(4))),
        (&["eta"], Series(Eta)),
        (&["dedekind_eta"], Series(DedekindEta)),
        (&["qpochhammer"], Series(QPochhammer)),
        (&["factorial"], Of(Factorial)),
        (&["binomial"], Of(Binomial)),
        (&["floor"], Of(Floor)),
        (&["ceiling", "ceil"], Of(Ceiling)),
        (&["abs"], Of(Abs)),
        (&["mod"], Of(Mod)),
        (&["lcm"], Of(Lcm)),
        (&["mu", "moebius", "mobius", "moebiusmu"], Of(Moebius)),
        (&["phi", "eulerphi"], Of(Totient)),
        (&["tau", "numdiv", "sigma_0"], Of(Sigma(0))),
        (&["sigma", "sigma_1"], Of(Sigma(1))),
        (&["sigma_2"], Of(Sigma(2))),
        (&["sigma_3"], Of(Sigma(3))),
        (&["prime", "ithprime"], Of(Prime)),
        (&["fibonacci"], Of(Fibonacci)),
        (&["lucas", "lucasl"], Of(Lucas)),
    ]
};

impl Builtin {
    pub(crate) const SQRT: Self = Self::Function(Function::Sqrt);
    pub(crate) const DIFF: Self = Self::Function(Function::Diff);
    pub(crate) const INT: Self = Self::Function(Function::Int);
    pub(crate) const MOD: Self = Self::Arithmetic(Arithmetic::Mod);
    pub(crate) const BINOMIAL: Self = Self::Arithmetic(Arithmetic::Binomial);
    pub(crate) const SIGMA: Self = Self::Arithmetic(Arithmetic::Sigma(1));

    /// The function with this name, in any letter case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        if name.len() == 1 {
            return (name == "O").then_some(Self::Special(Special::Order));
        }
        let is_named = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
        Function::named(name)
            .map(Self::Function)
            .or_else(|| Some(NAMES.iter().find(|entry| is_named(entry.0))?.1))
    }

    /// Its usual name, if it has any.
    pub(crate) fn name(self) -> Option<&'static str> {
        match self {
            Self::Function(function) => Some(function.name()),
            _ => NAMES.iter().find(|entry| entry.1 == self).map(|entry| entry.0[0]),
        }
    }

    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        Function::names().chain(NAMES.iter().flat_map(|entry| entry.0).copied())
    }

    /// `diff` and `int` may name the variable.
    pub(crate) fn arity(self) -> RangeInclusive<usize> {
        use Arithmetic::{Binomial, Gcd, Lcm, Mod};
        match self {
            Self::DIFF | Self::INT | Self::SIGMA => 1..=2,
            Self::Function(function) => function.arity()..=function.arity(),
            Self::Special(Special::QPochhammer) => 1..=3,
            Self::Special(Special::Hypergeom) => 2..=usize::MAX,
            Self::Special(Special::BesselI | Special::BesselJ)
            | Self::Arithmetic(Binomial | Mod | Gcd | Lcm) => 2..=2,
            _ => 1..=1,
        }
    }
}
