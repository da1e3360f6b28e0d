//! Orbits as Python lists, built so that Ctrl-C need not wait for a million of them.

use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::objects::{self, Object};
use crate::pacer::Pacer;

/// Builds one list of lists. What an interrupted call has built is kept for the next, since freeing
/// it would take longer than Ctrl-C may wait.
#[derive(Default)]
pub struct Grouping {
    /// The lists, and how many items they hold.
    unfinished: Mutex<Option<(Py<PyList>, usize)>>,
}

impl Grouping {
    /// Lists of items, given for each item the position of the first of its list. Every call must
    /// be given the same.
    pub fn lists<'py>(
        &self,
        mut firsts: Vec<u32>,
        item: impl Fn(usize) -> PyResult<Object<'py>>,
        pacer: &mut Pacer<'py>,
    ) -> PyResult<Bound<'py, PyList>> {
        let unfinished = self.unfinished().take();
        let (lists, done) = match unfinished {
            Some((lists, done)) => (lists.into_bound(pacer.py), done),
            None => (objects::list(pacer.py)?, 0),
        };
        let mut list_count = 0;
        for index in 0..firsts.len() {
            let first = firsts[index] as usize;
            if first == index {
                // From now on this entry is the position of its list.
                firsts[index] = list_count;
                list_count += 1;
            }
            if index >= done {
                append_to(&lists, firsts[first] as usize, item(index)?)?;
            }
            if let Err(interruption) = pacer.advance(1) {
                // Another thread's lists are freed only once the lock is released.
                let _theirs = self.unfinished().replace((lists.unbind(), done.max(index + 1)));
                return Err(interruption);
            }
        }
        for list in &lists {
            objects::set_tracked(list.cast()?, true);
        }
        Ok(lists)
    }

    fn unfinished(&self) -> MutexGuard<'_, Option<(Py<PyList>, usize)>> {
        self.unfinished.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Appends `item` to the list at `position`, which may be the next new one.
fn append_to<'py>(lists: &Bound<'py, PyList>, position: usize, item: Object<'py>) -> PyResult<()> {
    if position == lists.len() {
        // Collections over a million new lists would take most of the time, and block Ctrl-C.
        let list = objects::list(lists.py())?;
        objects::set_tracked(&list, false);
        lists.append(list)?;
    }
    lists.get_item(position)?.cast::<PyList>()?.append(item)
}
