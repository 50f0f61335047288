//! A warm call on short operands allocates its result and nothing else.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use fpseries::{Mod64, Mod998244353, Mod1000000007, Modulus, Series, convolve};

struct Counting;

thread_local! {
    static COUNT: Cell<usize> = const { Cell::new(0) };
}

// SAFETY: every request goes to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        COUNT.set(COUNT.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn warm_allocations<T>(call: impl Fn() -> fpseries::Result<T>) -> usize {
    call().unwrap();
    COUNT.set(0);
    call().unwrap();
    COUNT.get()
}

fn check<M: Modulus>(modulus: M) {
    let from =
        |first: u64, len: u64| Vec::from_iter((first..first + len).map(|k| modulus.reduce(k)));
    for terms in [from(1, 64), from(1, 1024), from(1, 1500)] {
        assert_eq!(warm_allocations(|| convolve(modulus, &terms, &terms[1..])), 1);
    }
    let [zero, one] = [0, 1].map(|first| Series::new(modulus, from(first, 64), 64).unwrap());
    assert_eq!(warm_allocations(|| zero.exp()), 1);
    for function in [Series::inv, Series::log, Series::sqrt] {
        assert_eq!(warm_allocations(|| function(&one)), 1);
    }
}

#[test]
fn only_the_result_is_allocated() {
    check(Mod998244353);
    check(Mod1000000007);
    check(Mod64::<{ (1 << 61) - 1 }>);
}
