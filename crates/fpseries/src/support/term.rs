//! What can be done with a coefficient without knowing its ring.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::DerefMut;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// A coefficient as it is stored. Each has one form, so that equal ones compare equal. The default is zero.
pub trait Term:
    Clone + Ord + Hash + Default + Debug + Display + Send + Sync + UnwindSafe + RefUnwindSafe + 'static
{
    /// Working memory.
    type Scratch: DerefMut<Target = [Self]> + Send + Sync;

    const ZERO: Self;
    const ONE: Self;
    const STATIC_ZERO: &Self;
    /// Whether it is a machine word, and so needs no dropping.
    const IS_WORD: bool;

    /// `len` terms with arbitrary values.
    fn scratch(len: usize) -> Self::Scratch;

    /// The integer that it stands for, or `u64::MAX` if that is larger.
    fn saturated(&self) -> u64;
}
