//! Whatever the language has, the generator of the reference programs draws.

use std::collections::HashSet;

use crate::random_programs::draw;
use crate::text::notation::{self, LOOP_NAMES};
use crate::text::syntax::{self, Arithmetic, Binary, Binder, Builtin, Expr, Fold};

/// Lists the kinds of expression. The match has no other arm, so a new kind must be added here.
macro_rules! constructs {
    ($($pattern:pat,)*) => {
        const CONSTRUCTS: &[&str] = &[$(stringify!($pattern),)*];

        fn construct(expr: &Expr) -> Option<&'static str> {
            match expr {
                // It has no value, and only ends a side that is checked.
                Expr::Dots => None,
                $($pattern => Some(stringify!($pattern)),)*
            }
        }
    };
}

constructs! {
    Expr::Number(_),
    Expr::Name(_),
    Expr::Index { .. },
    Expr::Infinity,
    Expr::Binary(Binary::Add, ..),
    Expr::Binary(Binary::Sub, ..),
    Expr::Binary(Binary::Mul, ..),
    Expr::Binary(Binary::Div, ..),
    Expr::Pow(..),
    Expr::Call(Builtin::Arithmetic(Arithmetic::DoubleFactorial), _),
    Expr::Call(Builtin::Function(_) | Builtin::Special(_) | Builtin::Arithmetic(_), _),
    Expr::Apply(..),
    Expr::Loop { binder: Binder { fold: Fold::Sum, is_over_divisors: false, .. }, .. },
    Expr::Loop { binder: Binder { fold: Fold::Sum, is_over_divisors: true, .. }, .. },
    Expr::Loop { binder: Binder { fold: Fold::Product, is_over_divisors: false, .. }, .. },
    Expr::Loop { binder: Binder { fold: Fold::Product, is_over_divisors: true, .. }, .. },
}

#[test]
fn the_generator_draws_every_construct_and_every_name() {
    let (mut drawn, mut calls) = (HashSet::new(), HashSet::new());
    for text in (0..20_000).map(|seed| draw(seed).1) {
        let words = text.split(|c: char| !c.is_alphanumeric() && !"_∑∏".contains(c));
        drawn.extend(words.map(|word| word.trim_end_matches('_').to_lowercase()));
        let Ok(reading) = notation::read(&text, &[]) else { continue };
        let Ok(parsed) = syntax::parse(&text, reading.tokens, reading.names) else { continue };
        for (expr, _) in &parsed.exprs {
            drawn.extend(construct(expr).map(String::from));
            if let Expr::Call(builtin, arguments) = expr {
                calls.insert((builtin.name(), arguments.len()));
            }
        }
    }
    let names = Builtin::names().chain(LOOP_NAMES.map(|(name, _)| name));
    let missing: Vec<_> =
        names.chain(CONSTRUCTS.iter().copied()).filter(|&name| !drawn.contains(name)).collect();
    assert_eq!(missing, [""; 0]);
    for builtin in
        Builtin::names().filter_map(Builtin::named).filter(|builtin| *builtin.arity().end() < 9)
    {
        for count in builtin.arity() {
            assert!(calls.contains(&(builtin.name(), count)), "{builtin:?} with {count} arguments");
        }
    }
}
