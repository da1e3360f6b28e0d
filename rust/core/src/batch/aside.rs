//! Work that is too large to poll its limits in time runs on a thread of its own.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use super::settings::check_deadline;
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::limits::{Limits, ensure_memory};

/// Sizes from which the solver could go 0.1 s between polls, in one sort or one pass.
const HUGE_VERTICES: usize = 1 << 18;
const HUGE_EDGES: usize = 1 << 23;
/// Vertices and edges from which building a graph, which never polls, could take that long.
pub(super) const HUGE_TO_MAKE: usize = 1 << 19;
/// The address space in which glibc sets up a new thread's heap, with room for its stack. A thread
/// that is denied it takes a whole page for each small block, and aborts long before others would.
const THREAD_BYTES: usize = 160 << 20;
const POLL_INTERVAL: Duration = Duration::from_millis(10);

#[inline]
pub(super) fn is_huge(graph: &Graph) -> bool {
    graph.n() >= HUGE_VERTICES || graph.edge_count() >= HUGE_EDGES
}

/// Runs `work` on a thread of its own, and keeps to `limits` however seldom the work polls.
///
/// At the deadline or an interrupt it returns at once. The work is then told to stop by the limits
/// that it was handed, and ends unheard.
pub fn run_aside<T: Send + 'static>(
    limits: &Limits,
    work: impl FnOnce(&Limits) -> T + Send + 'static,
) -> Result<T> {
    if ensure_memory(THREAD_BYTES).is_err() {
        return Ok(work(limits));
    }
    let (done, finished) = mpsc::channel::<()>();
    let (_wanted_until_dropped, wanted) = mpsc::channel::<()>();
    let deadline = limits.deadline;
    let worker = thread::Builder::new().spawn(move || {
        let _disconnects_when_dropped = done;
        let abandoned = || wanted.try_recv() == Err(mpsc::TryRecvError::Disconnected);
        work(&Limits { deadline, interrupt: Some(&abandoned) })
    });
    let worker = worker.map_err(|_| Error::OutOfMemory)?;
    while finished.recv_timeout(POLL_INTERVAL) == Err(mpsc::RecvTimeoutError::Timeout) {
        check_deadline(limits)?;
        if limits.interrupt.is_some_and(|interrupted| interrupted()) {
            return Err(Error::Interrupted);
        }
    }
    Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn abandoned_work_is_not_waited_for_and_is_told_to_stop() {
        let (go, gate) = mpsc::channel::<()>();
        let (report, told) = mpsc::channel();
        let limits = Limits { deadline: None, interrupt: Some(&|| true) };
        let outcome = run_aside(&limits, move |limits| {
            gate.recv().unwrap();
            report.send(limits.interrupt.unwrap()()).unwrap();
        });
        assert_eq!(outcome, Err(Error::Interrupted));
        go.send(()).unwrap();
        assert!(told.recv().unwrap());
    }
}
