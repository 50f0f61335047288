//! The last table of reciprocals, and the last of factorials, that each thread used.

use std::any::Any;
use std::borrow::Cow;
use std::cell::RefCell;
use std::sync::Arc;
use std::thread::LocalKey;

use super::{Factorials, invert_all};
use crate::Result;
use crate::domain::{Algebra, Domain, Element};
use crate::support::tuning::SCALAR_TABLE_KEPT;

type Slot = RefCell<Option<Arc<dyn Any + Send + Sync>>>;

thread_local! {
    static RECIPROCALS: Slot = const { RefCell::new(None) };
    static FACTORIALS: Slot = const { RefCell::new(None) };
}

pub(crate) fn release_tables() {
    let _ = (RECIPROCALS.try_with(RefCell::take), FACTORIALS.try_with(RefCell::take));
}

/// The table in `slot` if it serves, or else a new one of `len` entries.
fn kept<T: Any + Send + Sync>(
    slot: &'static LocalKey<Slot>,
    len: usize,
    serves: impl Fn(&T) -> bool,
    build: impl FnOnce() -> Result<T>,
) -> Result<Arc<T>> {
    let last = slot.try_with(|slot| slot.borrow().clone()?.downcast::<T>().ok());
    if let Some(last) = last.ok().flatten().filter(|last| serves(last)) {
        return Ok(last);
    }
    let fresh = Arc::new(build()?);
    if len <= SCALAR_TABLE_KEPT.get() {
        let _ = slot.try_with(|slot| slot.replace(Some(fresh.clone())));
    }
    Ok(fresh)
}

/// Factorials for at least `k < len`.
pub(crate) fn kept_factorials<M: Domain>(ring: M, len: usize) -> Result<Arc<Factorials<M>>> {
    let serves = |table: &Factorials<_>| table.modulus == ring && table.factorials().len() >= len;
    kept(&FACTORIALS, len, serves, || Factorials::new(ring, len))
}

/// `1/k` for `k = 1, 2, …`, as far as asked for or up to the first non-unit.
pub(crate) struct Reciprocals<E: Element> {
    ring: E::Ring,
    asked: usize,
    /// Entry `k` is `1/k`, and entry 0 is zero.
    pub table: Vec<E>,
}

impl<E: Element> Reciprocals<E> {
    pub(crate) fn below(ring: E::Ring, len: usize) -> Result<Arc<Self>> {
        let serves = |last: &Self| last.ring == ring && last.asked >= len;
        kept(&RECIPROCALS, len, serves, || {
            let units = ring.invertible_below(len.max(1));
            let mut table = invert_integers(ring, 0, units)?;
            table[0] = E::ZERO;
            Ok(Self { ring, asked: if units < len { usize::MAX } else { len }, table })
        })
    }

    /// Those of `len` integers from `start` on, from the table if it goes so far. Zero's is of no
    /// use.
    pub(crate) fn range(&self, start: usize, len: usize) -> Result<Cow<'_, [E]>> {
        match self.table.get(start..start + len) {
            Some(kept) => Ok(Cow::Borrowed(kept)),
            None => invert_integers(self.ring, start, len).map(Cow::Owned),
        }
    }
}

fn invert_integers<E: Element>(ring: E::Ring, start: usize, len: usize) -> Result<Vec<E>> {
    invert_all(ring, &(start..start + len).map(|k| ring.integer(k.max(1))).collect::<Vec<_>>())
}
