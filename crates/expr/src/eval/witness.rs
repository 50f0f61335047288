//! Short runs modulo a random 62-bit prime, which show how the exact evaluation goes.

use fpseries::Ring;

use super::evaluator::{Evaluator, Purpose, Roots};
use super::stop::{Run, Stop};
use crate::graph::{Formula, Id, Op};
use crate::modulo::Modulo;
use crate::modulo::low_word;
use crate::numbers::{positive_root, random_word, small_fraction, witness};
use crate::{Error, ErrorKind, Result};

#[derive(Clone, Copy)]
pub(crate) struct Witness<'a> {
    pub formula: &'a Formula,
    pub ring: Ring,
    /// The value of the second variable.
    parameter: u64,
}

impl<'a> Witness<'a> {
    pub(crate) fn new(formula: &'a Formula) -> Result<Self> {
        Ok(Self { formula, ring: Ring::new(witness().into())?, parameter: random_word() })
    }

    /// Runs a job, again after each root that it needs. The base of each must start with a short fraction.
    pub(super) fn run<T>(self, job: impl Fn(&mut Evaluator) -> Run<T>) -> Run<T> {
        let mut roots = Roots::new();
        loop {
            let outcome = job(&mut Evaluator::new(
                self.formula,
                Modulo::Wide(self.ring),
                Purpose::Sketch(&roots),
            )
            .at(Modulo::Wide(self.ring).word(self.parameter)));
            let Err(Stop::NeedRoot(id, leading)) = outcome else { return outcome };
            let node = &self.formula.graph.nodes[id];
            let (Op::Pow(_, exponent), Some(base)) =
                (&node.op, small_fraction(self.ring, low_word(&leading)))
            else {
                let message =
                    "not supported: a root here whose base does not start with a short fraction";
                return Err(Error::new(ErrorKind::Unsupported, message).at(&node.span).into());
            };
            let root = positive_root(&base, exponent).map_err(|error| error.at(&node.span))?;
            roots.insert(id, [base, root]);
        }
    }

    /// The degree of a node's first term, if that is below `end` and within its inputs' precision.
    pub(crate) fn first_degree(self, id: Id, end: i128) -> Result<Option<i128>> {
        let value = self
            .run(|evaluator| evaluator.approach(id, end))
            .map_err(|stop| stop.into_error().without_residues())?;
        if let Some(obstacle) = value.obstacle.as_ref().filter(|obstacle| obstacle.remedy.is_some())
        {
            return Err(*obstacle.clone());
        }
        Ok(value.terms.first().map(|_| value.start).filter(|&degree| degree < end))
    }
}
