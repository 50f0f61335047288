//! A program's exact terms.

use super::reconstruct::{Image, Job, reconstruct};
use crate::eval::{Evaluator, Purpose, Roots, Stop};
use crate::graph::{Formula, Id, Op};
use crate::interface::progress::Monitor;
use crate::interface::query::{Query, Terms};
use crate::limits::{MAX_REBUILT_BITS, MAX_RESULT_BITS, check_room, suggest_modulus, too_large};
use crate::modulo::Modulo;
use crate::modulo::low_word;
use crate::numbers::{bits, positive_root};
use crate::{Error, Rational, Result};

/// A job that goes past this many terms is sized up on its first few.
const UNCHECKED_TERMS: usize = 2048;
const SAMPLE_TERMS: usize = 256;

struct Evaluation<'a> {
    program: &'a Formula,
    query: &'a Query,
    roots: &'a Roots,
}

impl Job for Evaluation<'_> {
    /// The power whose base's first term this is, if the run got no further than that.
    type Label = Option<Id>;

    fn image(&self, ring: Modulo) -> Result<Image<Option<Id>>> {
        let mut evaluator = Evaluator::new(self.program, ring, Purpose::Exact(self.roots));
        // The witnesses come first, and refuse for all.
        evaluator.caller.is_sized = matches!(ring, Modulo::Wide(_));
        let (label, residues) = match evaluator.answer(self.query) {
            Ok(terms) => (None, terms.into_words()),
            Err(Stop::NeedRoot(id, leading)) => (Some(id), vec![low_word(&leading)]),
            Err(Stop::Fail(error)) => return Err(error.without_residues()),
            Err(_) => return Err(Error::no_answer("the evaluation did not finish")),
        };
        Ok(Image { label, trace: evaluator.decisions.trace(), residues })
    }
}

/// `roots` holds those that are known already, and gains the others.
pub(crate) fn evaluate(
    program: &Formula,
    query: &Query,
    roots: &mut Roots,
    monitor: Monitor,
) -> Result<Vec<Rational>> {
    if let (&Op::Input { index, len, is_truncated: false }, false) =
        (&program.graph.nodes[program.root].op, query.egf || query.from.is_some())
    {
        let input = &program.inputs[index].values;
        let range = match &query.terms {
            Terms::Whole => 0..len.max(1),
            &Terms::First(count) | &Terms::AtMost(count) => 0..count,
            Terms::Nth(index) => usize::try_from(index)
                .map_or(len..len + 1, |index| index.min(len)..index.min(len) + 1),
        };
        check_room(range.len(), size_of::<Rational>())?;
        return Ok(range.map(|k| input.get(k)).collect());
    }
    check_size(program, query, roots, monitor)?;
    with_roots(program, query, roots, monitor)
}

/// Runs the job, finding on the way the exact first term of each base that needs it.
fn with_roots(
    program: &Formula,
    query: &Query,
    roots: &mut Roots,
    monitor: Monitor,
) -> Result<Vec<Rational>> {
    loop {
        let (label, mut values) = reconstruct(&Evaluation { program, query, roots }, monitor)?;
        let Some((id, node)) = label.map(|id| (id, &program.graph.nodes[id])) else {
            return Ok(values);
        };
        if let (Op::Pow(_, exponent), Some(base)) = (&node.op, values.pop()) {
            let root = positive_root(&base, exponent).map_err(|error| error.at(&node.span))?;
            roots.insert(id, [base, root]);
        }
    }
}

/// Refuses a long job whose first terms already grow too fast for it.
pub(crate) fn check_size(
    program: &Formula,
    query: &Query,
    roots: &mut Roots,
    monitor: Monitor,
) -> Result<()> {
    let shape = program.graph.shape(program.root);
    let degree = if shape.is_polynomial() { shape.degrees[0] as f64 } else { f64::INFINITY };
    let (last, count) = match &query.terms {
        Terms::Whole => (degree, degree),
        &Terms::First(count) | &Terms::AtMost(count) => (
            degree.min(count as f64 + query.first_degree().to_f64().value()),
            degree.min(count as f64),
        ),
        Terms::Nth(index) => {
            (Some(index.to_f64().value()).filter(|&index| index <= degree).unwrap_or(0.0), 1.0)
        }
    };
    if last <= UNCHECKED_TERMS as f64
        || (query.terms == Terms::Whole && last > crate::limits::MAX_TERMS as f64)
    {
        return Ok(());
    }
    let sample = with_roots(program, &query.sample(Terms::AtMost(SAMPLE_TERMS)), roots, monitor)?;
    if sample.len() < SAMPLE_TERMS {
        return Ok(());
    }
    let [quarter, half, whole] = [4, 2, 1]
        .map(|parts| sample[..SAMPLE_TERMS / parts].iter().map(bits).max().unwrap_or(0) as f64);
    // Sizes that grow in proportion to the index gain twice as much from each doubling as from the
    // last; those that level off, or grow like a root or a logarithm, gain less.
    let is_linear = whole - half >= 1.8 * (half - quarter) && half - quarter >= 4.0;
    let is_data = program.inputs.iter().any(|input| input.values.len() > SAMPLE_TERMS / 2)
        && shape.degree_of_form.is_some();
    let estimate = (whole - half) * 2.0 * last / SAMPLE_TERMS as f64;
    if is_linear
        && !is_data
        && (estimate > MAX_REBUILT_BITS as f64 || estimate * count / 2.0 > MAX_RESULT_BITS as f64)
    {
        return Err(too_large());
    }
    if is_linear && !is_data {
        check_room(count as usize, (estimate / 4.0) as usize).map_err(suggest_modulus)?;
    }
    Ok(())
}
