//! Vectors and pairs built by plain loops, for the sake of a bundle's build time.
//!
//! Each `collect`, `sort` or array `map` has the compiler optimise some twenty functions of the
//! standard library, and these take three or four. Only a loop that should vectorise needs the
//! former.

use std::collections::BinaryHeap;

use crate::Result;

pub(crate) fn list<T>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut list = Vec::with_capacity(items.size_hint().0);
    for item in items {
        list.push(item);
    }
    list
}

pub(crate) fn try_list<T>(items: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut list = Vec::with_capacity(items.size_hint().0);
    for item in items {
        list.push(item?);
    }
    Ok(list)
}

pub(crate) fn both<T, U>([first, second]: [T; 2], f: impl Fn(T) -> U) -> [U; 2] {
    [f(first), f(second)]
}

pub(crate) fn sorted<T: Ord>(items: Vec<T>) -> Vec<T> {
    BinaryHeap::from(items).into_sorted_vec()
}

/// Adds an item to a short list that is, and stays, in order.
pub(crate) fn insert_in_order<T>(list: &mut Vec<T>, item: T, precedes: impl Fn(&T, &T) -> bool) {
    list.insert(list.partition_point(|other| precedes(other, &item)), item);
}
