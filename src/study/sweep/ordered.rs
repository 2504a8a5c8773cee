//! Works through numbered cases on every thread of the rayon pool, and hands them on in order.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;

/// Blocks grow until one takes this long: enough to hide the hand-over, and short enough to share the end evenly.
const BLOCK_TIME: Duration = Duration::from_millis(8);
const LARGEST_BLOCK: u64 = 256;
/// Finished blocks that may wait for an earlier one, per thread. This bounds the memory.
const BACKLOG: usize = 8;

struct Queue<B, E, F> {
    next: u64,
    /// By their first case, with the case after their last.
    waiting: BTreeMap<u64, (u64, B)>,
    take: F,
    error: Option<E>,
    stopped: bool,
}

/// Each thread makes a `worker` once, and calls it for blocks of cases. `take` gets the blocks in
/// case order; an error from it stops the work.
pub(super) fn in_order<B: Send, E: Send, W: FnMut(Range<u64>) -> B>(
    cases: Range<u64>,
    worker: impl Fn() -> W + Sync,
    take: impl FnMut(B) -> Result<(), E> + Send,
) -> Result<(), E> {
    let threads = rayon::current_num_threads();
    let unclaimed = AtomicU64::new(cases.start);
    let queue = Mutex::new(Queue { next: cases.start, waiting: BTreeMap::new(), take, error: None, stopped: false });
    let room = Condvar::new();
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);

    (0..threads).into_par_iter().with_max_len(1).for_each(|_| {
        // If a caller's closure panics, the others must not wait for its block.
        let _guard = OnPanic(|| {
            lock().stopped = true;
            room.notify_all();
        });
        let (mut work, mut size) = (worker(), 1);
        loop {
            let start = unclaimed.fetch_add(size, Ordering::Relaxed);
            if start >= cases.end {
                return;
            }
            let (end, clock) = (cases.end.min(start + size), Instant::now());
            let block = work(start..end);
            size = if clock.elapsed() < BLOCK_TIME { (size * 2).min(LARGEST_BLOCK) } else { size.div_ceil(2) };

            let mut guard = lock();
            let queue = &mut *guard;
            queue.waiting.insert(start, (end, block));
            while let Some((end, block)) = queue.waiting.remove(&queue.next).filter(|_| !queue.stopped) {
                queue.error = (queue.take)(block).err();
                (queue.next, queue.stopped) = (end, queue.error.is_some());
            }
            room.notify_all();
            let guard = room.wait_while(guard, |queue| queue.waiting.len() > BACKLOG * threads && !queue.stopped);
            if guard.unwrap_or_else(PoisonError::into_inner).stopped {
                return;
            }
        }
    });
    lock().error.take().map_or(Ok(()), Err)
}

struct OnPanic<F: Fn()>(F);

impl<F: Fn()> Drop for OnPanic<F> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0();
        }
    }
}
