//! Sums, products and triangles from their formulas, beside one of our own operations.

use std::ops::ControlFlow;

use fpseries::{Ring, Series, convolve};
use fpseries_expr::{Program, Query};

use crate::Case;
use crate::modular::Inputs;
use crate::timing::Contender;

const SERIES: [(&str, &str); 3] = [
    ("euler-product", "Product_{k>=1} (1 + x^k)^k"),
    ("lambert-sum", "Sum_{k>=1} k*x^k/(1 - x^k)"),
    ("theta-sum", "Sum_{k>=0} (2*k + 1)*x^(k*(k + 1)/2)"),
];

const TRIANGLES: [(&str, &str); 2] = [
    ("stirling-rows", "E.g.f.: exp(y*(exp(x) - 1))"),
    ("narayana-rows", "(1 + x - x*y - sqrt((1 + x - x*y)^2 - 4*x))/(2*x)"),
];

/// `None` if the case is not a formula.
pub fn contenders(&Case { op, modulus, n, .. }: &Case) -> Option<Vec<Contender<'static>>> {
    let &(_, text) = SERIES.iter().chain(&TRIANGLES).find(|(name, _)| *name == op)?;
    let (ring, query) = (Ring::<u32>::new(modulus.into()).unwrap(), Query::first(n));
    let program = move || Program::new(text).unwrap();
    Some(if program().has_rows() {
        let Inputs { a, b, .. } =
            Inputs::<u32>::new(&Case { op: "mul", modulus, degree: 1, n: 1 << 19 });
        let rows =
            move || program().modular_rows(ring, &query, |_| ControlFlow::Continue(())).unwrap();
        vec![
            Contender::yardstick("fpseries", rows),
            Contender::yardstick("product of 2^19", move || convolve(ring, &a, &b)),
        ]
    } else {
        let f =
            Series::new(ring, Inputs::<u32>::new(&Case { op: "exp", modulus, degree: 1, n }).a, n)
                .unwrap();
        let terms = move || program().modular(ring, &query).unwrap();
        vec![Contender::yardstick("fpseries", terms), Contender::yardstick("exp", move || f.exp())]
    })
}
