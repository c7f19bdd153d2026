//! Sorting terms, on all threads when they are many.

use rayon::prelude::*;

/// Sorts, moves the items that occur an odd number of times to the front, and counts them.
pub(super) fn sort_and_cancel<T: Ord + Copy + Send>(items: &mut [T]) -> usize {
    sort(items);
    let mut kept = 0;
    for index in 0..items.len() {
        if kept > 0 && items[kept - 1] == items[index] {
            kept -= 1;
        } else {
            items[kept] = items[index];
            kept += 1;
        }
    }
    kept
}

/// The standard sort is faster than rayon's on one thread, so threads only split the work.
pub(super) fn sort<T: Ord + Send>(items: &mut [T]) {
    fn shared<T: Ord + Send>(items: &mut [T], threads: usize) {
        if threads < 2 || items.len() < 1 << 15 {
            return items.sort_unstable();
        }
        let (low, _, high) = items.select_nth_unstable(items.len() / 2);
        [low, high].into_par_iter().for_each(|half| shared(half, threads.div_ceil(2)));
    }
    if items.len() < 1 << 15 {
        items.sort_unstable();
    } else if !items.is_sorted() {
        shared(items, rayon::current_num_threads());
    }
}
