//! Remembers solved components, since a search meets the same ones below many of its nodes.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use crate::certificate::encode_links;
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::limits::Meter;
use crate::solution::{Goal, Solution};

/// Smaller components are solved again sooner than looked up.
const MIN_VERTICES: usize = 16;
/// Nothing is added once the memo holds about this many bytes.
const MAX_BYTES: usize = 32 << 20;

/// The whole labelled component: its size, classes, kinds and links.
type Key = (usize, Vec<u32>, Vec<u32>, usize, Vec<u8>);

#[derive(Default)]
pub(crate) struct Memo {
    known: RefCell<HashMap<Key, Solution>>,
    bytes: Cell<usize>,
}

impl Memo {
    pub fn solve(
        &self,
        component: &Structure,
        goal: Goal,
        meter: &Meter,
        solve: impl Fn(Goal) -> Result<Solution>,
    ) -> Result<Solution> {
        if component.n < MIN_VERTICES {
            return solve(goal);
        }
        let identity: Vec<u32> = (0..component.n as u32).collect();
        let mut links = Vec::new();
        encode_links(component, &identity, &identity, meter, &mut links)?;
        let key = (
            component.n,
            component.classes.clone(),
            component.reverse.to_vec(),
            component.link_count,
            links,
        );
        if let Some(solution) = self.known.borrow().get(&key) {
            return Ok(solution.clone());
        }
        let solution = solve(Goal::BOTH)?;
        self.bytes.set(
            self.bytes.get()
                + key.4.len()
                + size_of::<[u32; 2]>() * (component.n + solution.group.weight()),
        );
        if self.bytes.get() <= MAX_BYTES {
            self.known.borrow_mut().insert(key, solution.clone());
        }
        Ok(solution)
    }
}
