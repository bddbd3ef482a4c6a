//! Shares work among threads, with the results in order.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

/// `work` for each of `items`, which are started in order. Where no thread can be had, this one
/// does it all.
pub(crate) fn map<T: Sync, R: Send>(
    items: &[T],
    threads: usize,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let take_turns = || {
        let mut done = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return done };
            done.push((index, work(item)));
        }
    };
    let mut results = thread::scope(|scope| {
        // Given a stack size, the standard library looks at no environment variable.
        let spawn =
            |_| thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, take_turns).ok();
        // This thread only waits. If it worked too, a new one would first queue behind it for its core.
        let wanted = Some(threads.min(items.len())).filter(|&count| count > 1).unwrap_or(0);
        let helpers: Vec<_> = (0..wanted).map_while(spawn).collect();
        let mut results = if helpers.is_empty() { take_turns() } else { Vec::new() };
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// `work` for each of `items`, on two threads if there are at `least` so many.
pub(crate) fn in_halves<T: Send>(items: &mut [T], least: usize, work: impl Fn(&mut T) + Sync) {
    let threads = if items.len() < least { 1 } else { 2 };
    let halves: Vec<_> = items.chunks_mut(items.len() / 2 + 1).map(Mutex::new).collect();
    map(&halves, threads, |half| {
        half.lock().unwrap_or_else(PoisonError::into_inner).iter_mut().for_each(&work);
    });
}

/// Like [`map`], but hands each result to `take` on this thread as soon as it is there.
pub(crate) fn stream<T: Sync, R: Send>(
    items: &[T],
    threads: usize,
    work: impl Fn(&T) -> R + Sync,
    mut take: impl FnMut(R),
) {
    let (sender, receiver) = std::sync::mpsc::channel();
    let work = &work;
    thread::scope(|scope| {
        let feed = move || drop(map(items, threads, |item| drop(sender.send(work(item)))));
        match (threads > 1)
            .then(|| thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, feed))
        {
            Some(Ok(_)) => receiver.iter().for_each(take),
            _ => items.iter().for_each(|item| take(work(item))),
        }
    });
}

/// Does `work` on a stack of its own, for a parser that recurses as deep as its input leads it.
#[cfg(feature = "parsers")]
pub(crate) fn with_stack<R: Send>(bytes: usize, work: impl FnOnce() -> R + Send) -> Option<R> {
    thread::scope(|scope| {
        thread::Builder::new().stack_size(bytes).spawn_scoped(scope, work).ok()?.join().ok()
    })
}
