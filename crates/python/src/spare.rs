//! The copies of a call's operands, kept for the next call.
//!
//! Freed with its result, they would make the allocator return all that memory to the system, and
//! touching it afresh takes longer than a product.

use std::any::Any;
use std::cell::RefCell;

const COUNT: usize = 2;
const BYTES: std::ops::RangeInclusive<usize> = 1 << 16..=16 << 20;

thread_local! {
    static SPARE: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// An empty vector, which may have room for about `len` items.
pub fn take<T: Any>(len: usize) -> Vec<T> {
    let fits = |spare: &&mut Vec<T>| (len..=2 * len).contains(&spare.capacity());
    SPARE.with_borrow_mut(|all| {
        let found = all.iter_mut().filter_map(|spare| spare.downcast_mut()).find(fits);
        found.map(std::mem::take).unwrap_or_default()
    })
}

pub fn keep<T: Any>(mut items: Vec<T>) {
    if BYTES.contains(&(items.capacity() * size_of::<T>())) {
        items.clear();
        SPARE.with_borrow_mut(|all| {
            all.insert(0, Box::new(items));
            all.truncate(COUNT);
        });
    }
}

pub fn release() {
    SPARE.take();
}
