//! Shares a tree of tasks among threads. Each goes depth first, and gives its oldest task away
//! when another thread has none.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use conauto_core::Error;

use crate::Meter;

/// How often a thread without a task looks at its limits.
const WAIT: Duration = Duration::from_millis(5);

struct Shared<T> {
    tasks: Vec<T>,
    busy_threads: usize,
}

pub(super) struct Pool<T> {
    shared: Mutex<Shared<T>>,
    has_changed: Condvar,
    waiting_threads: AtomicUsize,
}

/// Counts a thread as busy until it is dropped, so that nobody waits for one that has panicked.
struct Busy<'a, T>(&'a Pool<T>);

impl<T> Drop for Busy<'_, T> {
    fn drop(&mut self) {
        let mut shared = self.0.lock();
        shared.busy_threads -= 1;
        if shared.busy_threads == 0 {
            self.0.has_changed.notify_all();
        }
    }
}

impl<T> Pool<T> {
    pub fn new(tasks: Vec<T>) -> Self {
        let shared = Mutex::new(Shared { tasks, busy_threads: 0 });
        Self { shared, has_changed: Condvar::new(), waiting_threads: AtomicUsize::new(0) }
    }

    /// Does tasks until no thread has any left. `work` pushes those that a task gives rise to.
    pub fn serve(
        &self,
        meter: &Meter,
        mut work: impl FnMut(T, &mut Vec<T>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        while let Some((task, _busy)) = self.wait_for_task(meter)? {
            let mut own = vec![task];
            while let Some(task) = own.pop() {
                work(task, &mut own)?;
                if own.len() > 1 && self.waiting_threads.load(Relaxed) > 0 {
                    let mut shared = self.lock();
                    if shared.tasks.len() < self.waiting_threads.load(Relaxed) {
                        shared.tasks.push(own.remove(0));
                        self.has_changed.notify_one();
                    }
                }
            }
        }
        Ok(())
    }

    fn wait_for_task(&self, meter: &Meter) -> Result<Option<(T, Busy<'_, T>)>, Error> {
        loop {
            let mut shared = self.lock();
            if let Some(task) = shared.tasks.pop() {
                shared.busy_threads += 1;
                return Ok(Some((task, Busy(self))));
            } else if shared.busy_threads == 0 {
                return Ok(None);
            }
            self.waiting_threads.fetch_add(1, Relaxed);
            drop(self.has_changed.wait_timeout(shared, WAIT));
            self.waiting_threads.fetch_sub(1, Relaxed);
            meter.poll()?;
        }
    }

    fn lock(&self) -> MutexGuard<'_, Shared<T>> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
