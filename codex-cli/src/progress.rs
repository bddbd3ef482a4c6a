//! A progress bar for work that takes long enough to be noticed.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

pub fn hidden() -> ProgressBar {
    ProgressBar::with_draw_target(Some(1), ProgressDrawTarget::hidden())
}

/// Shows `progress` once `work` has taken long enough to be noticed.
pub fn showing<R>(progress: &ProgressBar, work: impl FnOnce() -> R) -> R {
    const PATIENCE: Duration = Duration::from_millis(400);
    let (done, wait) = std::sync::mpsc::channel::<()>();
    let started = Instant::now();
    std::thread::scope(|scope| {
        // Without a thread there is no progress to see, which does no harm.
        let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            progress.set_style(
                ProgressStyle::with_template("{spinner} {msg} {bar:30} {pos}/{len} {elapsed}")
                    .unwrap_or_else(|_| ProgressStyle::default_bar()),
            );
            while wait.recv_timeout(PATIENCE / 4) == Err(std::sync::mpsc::RecvTimeoutError::Timeout)
            {
                if progress.is_hidden() && started.elapsed() > PATIENCE {
                    progress.set_draw_target(ProgressDrawTarget::stderr());
                }
                progress.tick();
            }
            progress.finish_and_clear();
        });
        let result = work();
        drop(done);
        result
    })
}
