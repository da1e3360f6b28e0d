//! Remembers solved components, since the same ones turn up below many nodes, or side by side.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use crate::error::Result;
use crate::graph::structure::{Structure, inverse};
use crate::graph::wire::put_number;
use crate::limits::Meter;
use crate::scheme::Scheme;
use crate::scheme::order::append_link_key;
use crate::solution::Solution;

/// Nothing is added once the memo holds about this many bytes.
const MAX_BYTES: usize = 32 << 20;

/// Part of the memo's key: a component's solution also depends on the rules and on the nesting.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scope {
    pub scheme: Scheme,
    pub nesting: usize,
}

#[derive(Default)]
pub(crate) struct Memo {
    /// The key is the whole relabelled component, and the solution is kept in its numbering.
    known: RefCell<HashMap<Vec<u8>, Solution>>,
    bytes: Cell<usize>,
    hits: Cell<usize>,
}

impl Memo {
    pub fn clear(&mut self) {
        if !self.known.get_mut().is_empty() {
            *self = Self::default();
        }
    }

    /// How many more components it has had to solve than it has found.
    pub fn loss(&self) -> usize {
        self.known.borrow().len().saturating_sub(self.hits.get())
    }

    /// Looks the component up with its vertices in the given `order`, and calls `solve` if it is
    /// new. That must find both the canonical order and the group.
    pub fn solve(
        &self,
        component: &Structure,
        order: &[u32],
        scope: Scope,
        meter: &Meter,
        solve: impl FnOnce() -> Result<Solution>,
    ) -> Result<Solution> {
        let (label, mut key) = (inverse(order), Vec::with_capacity(4 * component.n));
        key.push(scope.scheme.number());
        let sizes = [scope.nesting, component.n, component.link_count, component.kind_count()];
        let classes = order.iter().map(|&v| component.class(v));
        let numbers =
            classes.chain(component.reverse.iter().copied()).map(|number| number as usize);
        sizes.into_iter().chain(numbers).for_each(|number| put_number(&mut key, number));
        append_link_key(component, &label, order, meter, &mut key)?;
        if let Some(solution) = self.known.borrow().get(&key) {
            self.hits.set(self.hits.get() + 1);
            return renamed(solution, order);
        }
        let solution = solve()?;
        let size =
            key.len() + size_of::<[u32; 2]>() * (component.n + solution.group.generators.weight());
        self.bytes.set(self.bytes.get() + size);
        if self.bytes.get() <= MAX_BYTES {
            self.known.borrow_mut().insert(key, renamed(&solution, &label)?);
        }
        Ok(solution)
    }
}

fn renamed(solution: &Solution, names: &[u32]) -> Result<Solution> {
    let group = solution.group.renamed(names)?;
    Ok(Solution { order: solution.order.iter().map(|&v| names[v as usize]).collect(), group })
}
