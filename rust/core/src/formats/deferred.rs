//! Graphs that are all parsed at once, by whichever thread first needs one.

use std::collections::VecDeque;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use super::error::{FormatError, Result};
use super::record::{Pending, Record};

/// So little text is parsed at once, which also shows whether it holds any graph.
const MAX_PROMPT_BYTES: usize = 1 << 16;

type Parse = Box<dyn FnOnce() -> Mutex<Parsed> + Send>;

#[derive(Default)]
struct Parsed {
    first: Option<Result<Record>>,
    rest: VecDeque<Record>,
}

#[derive(Clone)]
pub struct Deferred(Arc<LazyLock<Mutex<Parsed>, Parse>>);

impl Deferred {
    pub fn new(parse: impl FnOnce() -> Result<Vec<Record>> + Send + 'static) -> Self {
        Self(Arc::new(LazyLock::new(Box::new(move || {
            Mutex::new(match parse().map(VecDeque::from) {
                Ok(mut rest) => Parsed { first: rest.pop_front().map(Ok), rest },
                Err(error) => Parsed { first: Some(Err(error)), ..Parsed::default() },
            })
        }))))
    }

    fn parsed(&self) -> MutexGuard<'_, Parsed> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The first graph, whose work is that of parsing all `size` bytes.
    pub fn first(&self, size: usize) -> Result<Option<Pending>> {
        if size <= MAX_PROMPT_BYTES && self.parsed().first.is_none() {
            return Ok(None);
        }
        let all = self.clone();
        Ok(Some(Pending::new(size, move || {
            all.parsed().first.take().unwrap_or_else(|| Err(FormatError::new("there are no rows")))
        })))
    }

    pub fn next(&self) -> Result<Option<Pending>> {
        Ok(self.parsed().rest.pop_front().map(|record| Pending::new(0, || Ok(record))))
    }
}
