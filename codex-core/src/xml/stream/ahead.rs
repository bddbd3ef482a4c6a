//! Inflates and tokenizes a large part on a second thread, a few batches ahead of its handler.

use std::sync::mpsc::{Receiver, SendError, Sender, channel};
use std::thread::{Builder, JoinHandle};

use super::batch::{Batch, Batcher};
use crate::Error;

const BATCHES: usize = 8;

/// Where a stream's batches come from.
pub(super) enum Supply {
    Here(Box<Batcher>),
    /// The thread ends when the part does, or when these are dropped.
    Ahead {
        full: Receiver<Batch>,
        empty: Sender<Batch>,
        thread: Option<JoinHandle<()>>,
    },
}

impl Supply {
    /// Moves the work to a thread. Where none can be had, it stays here.
    pub fn ahead(self) -> Self {
        let Self::Here(batcher) = self else { return self };
        let (hand_over, take_over) = channel::<Box<Batcher>>();
        let ((deliver, full), (empty, returned)) = (channel(), channel::<Batch>());
        let work = move || {
            let Ok(mut batcher) = take_over.recv() else { return };
            for mut batch in std::iter::repeat_with(Batch::default).take(BATCHES).chain(returned) {
                batcher.refill(&mut batch);
                let is_last = batch.ending.is_some();
                if deliver.send(batch).is_err() || is_last {
                    break;
                }
            }
        };
        // Given a stack size, the standard library looks at no environment variable.
        let thread = Builder::new().stack_size(1 << 20).spawn(work).ok();
        match hand_over.send(batcher) {
            Ok(()) => Self::Ahead { full, empty, thread },
            Err(SendError(batcher)) => Self::Here(batcher),
        }
    }

    pub fn refill(&mut self, batch: &mut Batch) {
        match self {
            Self::Here(batcher) => batcher.refill(batch),
            Self::Ahead { full, empty, thread } => match full.recv() {
                // After the last batch, no one takes the empty ones.
                Ok(next) => drop(empty.send(std::mem::replace(batch, next))),
                Err(_) => {
                    // A panic in the caller's reader is the caller's to see.
                    if let Some(Err(panic)) = thread.take().map(JoinHandle::join) {
                        std::panic::resume_unwind(panic);
                    }
                    let ending = Some(Err(Error::damaged("the part was read past its end")));
                    *batch = Batch { ending, ..Batch::default() };
                }
            },
        }
    }
}
