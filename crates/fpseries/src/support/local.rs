//! Temporary terms that cost nothing to get when they are few.

use std::mem::MaybeUninit;

use super::term::Term;
use super::tuned;

const STACK_WORDS: usize = 256;

/// Room on the stack, which gives way to scratch memory for a longer request. Nothing on it is
/// dropped, so it holds only words.
#[repr(C, align(64))]
pub(crate) struct Local<T: Term> {
    stack: [MaybeUninit<T>; STACK_WORDS],
    pooled: Option<T::Scratch>,
}

#[allow(unsafe_code)]
impl<T: Term> Local<T> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        // Given the whole value as a literal, the compiler would fill the stack words with zeros.
        let mut local = MaybeUninit::<Self>::uninit();
        // SAFETY: this sets the only field that must be initialised.
        unsafe {
            (&raw mut (*local.as_mut_ptr()).pooled).write(None);
            local.assume_init()
        }
    }

    #[inline(always)]
    pub(crate) fn zeros(&mut self, len: usize) -> &mut [T] {
        if tuned::short_operands()
            && T::IS_WORD
            && let Some(words) = self.stack.get_mut(..len)
        {
            words.fill_with(|| MaybeUninit::new(T::ZERO));
            // SAFETY: these words have just been set.
            return unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), len) };
        }
        let words = self.pooled.insert(T::scratch(len));
        words.fill(T::ZERO);
        words
    }

    #[inline(always)]
    pub(crate) fn copy_of(&mut self, source: &[T]) -> &mut [T] {
        self.filled(source.iter().cloned())
    }

    #[inline(always)]
    pub(crate) fn filled(&mut self, source: impl ExactSizeIterator<Item = T>) -> &mut [T] {
        if tuned::short_operands()
            && T::IS_WORD
            && let Some(words) = self.stack.get_mut(..source.len())
        {
            let written = words.iter_mut().zip(source).map(|(word, source)| word.write(source));
            let len = written.fold(0, |len, _| len + 1);
            // SAFETY: the first `len` words have just been set.
            return unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), len) };
        }
        let words = self.pooled.insert(T::scratch(source.len()));
        words.iter_mut().zip(source).for_each(|(word, source)| *word = source);
        words
    }
}
