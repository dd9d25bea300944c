//! Other cores' help with the work of one frame.

use std::sync::{LazyLock, Mutex, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// A frame has a millisecond or two of such work, which more threads would spend on waking up.
const MOST_HELPERS: usize = 3;

/// For fewer items than this, waking a thread costs more than it saves.
const FEWEST_ITEMS: usize = 4;

/// Rayon's own threads would not do, since a frame could find them busy with a file. Whoever finds these taken works alone.
static HELPERS: LazyLock<Option<Mutex<ThreadPool>>> = LazyLock::new(|| {
    let others = std::thread::available_parallelism().ok()?.get() - 1;
    let pool = ThreadPoolBuilder::new().num_threads(others.min(MOST_HELPERS));
    (others > 0).then(|| pool.build().ok().map(Mutex::new))?
});

/// Does `own` on this thread, while each helper that is free does `aside`.
fn with_help<T>(aside: impl Fn() + Sync, own: impl FnOnce() -> T) -> T {
    match HELPERS.as_ref().and_then(|pool| pool.try_lock().ok()) {
        Some(pool) => pool.in_place_scope(|scope| {
            scope.spawn_broadcast(|_, _| aside());
            own()
        }),
        None => own(),
    }
}

/// Does `work`, while a helper, if one is free, finds the value that it will need.
pub fn preparing<V: Send + Sync, T>(
    value: &LazyLock<V, impl FnOnce() -> V + Send>,
    work: impl FnOnce() -> T,
) -> T {
    with_help(|| _ = LazyLock::force(value), work)
}

/// What `work` makes of each of the `items`, in their order.
pub fn share_out<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let items: Vec<T> = items.into_iter().collect();
    if items.len() < FEWEST_ITEMS {
        return items.into_iter().map(work).collect();
    }
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    let queue = Mutex::new(items.into_iter().zip(&mut results));
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work_on = || {
        while let Some((item, result)) = next() {
            *result = Some(work(item));
        }
    };
    with_help(work_on, work_on);
    results.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_even_where_work_is_shared_out_within_shared_work() {
        for count in [0, FEWEST_ITEMS - 1, 40] {
            let sums = share_out(0..count, |outer| {
                let inner = share_out(0..=outer, |item| item);
                inner.into_iter().sum::<usize>()
            });
            let triangles: Vec<_> = (0..count).map(|n| n * (n + 1) / 2).collect();
            assert_eq!(sums, triangles);
        }
    }
}
