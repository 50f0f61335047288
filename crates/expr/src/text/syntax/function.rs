//! The built-in functions.

/// What a function does with its arguments.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    /// Its value at a point depends only on its argument's value there.
    Pointwise,
    /// It moves the terms of a series.
    Operator,
    /// It sums over `f(x^k)`.
    Polya,
    /// It needs its arguments as whole polynomials.
    Polynomial,
}

macro_rules! functions {
    ($($class:ident { $($variant:ident $name:literal $arity:literal,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Function {
            $($($variant,)*)*
        }

        /// Each function, its name, its number of arguments and its class, in the order of the variants.
        const TABLE: &[(Function, &str, usize, Class)] =
            &[$($((Function::$variant, $name, $arity, Class::$class),)*)*];
    };
}

functions! {
    Pointwise {
        Exp "exp" 1, Log "log" 1, Sqrt "sqrt" 1,
        Sin "sin" 1, Cos "cos" 1, Tan "tan" 1, Asin "asin" 1, Atan "atan" 1,
        Sinh "sinh" 1, Cosh "cosh" 1, Tanh "tanh" 1, Asinh "asinh" 1, Atanh "atanh" 1,
    }
    Operator { Diff "diff" 1, Int "int" 1, Compose "compose" 2, Revert "revert" 1, }
    Polya { Mset "mset" 1, Pset "pset" 1, Cyc "cyc" 1, }
    Polynomial {
        Shift "shift" 2, Quo "quo" 2, Rem "rem" 2, Gcd "gcd" 2, Falling "falling" 1, Monomial "monomial" 1,
    }
}

impl Function {
    /// The function with this name, in any letter case. `ln` and `arcsin` and its kin are aliases.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let name = if name == "ln" {
            "log".into()
        } else {
            name.strip_prefix("arc").map_or(name.clone(), |rest| format!("a{rest}"))
        };
        TABLE.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        TABLE.iter().map(|entry| entry.1)
    }

    pub(crate) fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub(crate) fn arity(self) -> usize {
        TABLE[self as usize].2
    }

    fn class(self) -> Class {
        TABLE[self as usize].3
    }

    pub(crate) fn is_pointwise(self) -> bool {
        self.class() == Class::Pointwise
    }

    /// Whether a term of its result divides by its index, or by a smaller one.
    pub(crate) fn divides_by_index(self) -> bool {
        !self.needs_polynomials()
            && !matches!(self, Self::Sqrt | Self::Diff | Self::Compose | Self::Revert)
    }

    /// Whether its result never has a constant term.
    pub(crate) fn starts_at_zero(self) -> bool {
        use Function::*;
        matches!(self, Log | Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh | Revert | Cyc)
    }

    pub(crate) fn is_polya(self) -> bool {
        self.class() == Class::Polya
    }

    pub(crate) fn needs_polynomials(self) -> bool {
        self.class() == Class::Polynomial
    }
}
