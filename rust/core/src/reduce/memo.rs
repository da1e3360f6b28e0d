//! Remembers solved components, since the same ones turn up below many nodes, or side by side.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use crate::certificate::encode_links;
use crate::error::Result;
use crate::graph::structure::{Structure, inverse};
use crate::graph::wire::put_number;
use crate::group::Group;
use crate::limits::Meter;
use crate::solution::Solution;

/// Nothing is added once the memo holds about this many bytes.
const MAX_BYTES: usize = 32 << 20;

#[derive(Default)]
pub(crate) struct Memo {
    /// By the whole labelled component, in whose numbers the solution is kept.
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

    /// Looks the component up with its vertices in the given `order`, among those solved under the
    /// same `rules`. `solve` must find both the canonical order and the group.
    pub fn solve(
        &self,
        component: &Structure,
        order: &[u32],
        rules: usize,
        meter: &Meter,
        solve: impl FnOnce() -> Result<Solution>,
    ) -> Result<Solution> {
        let (label, mut key) = (inverse(order), Vec::with_capacity(4 * component.n));
        let sizes = [rules, component.n, component.link_count, component.kind_count()];
        let classes = order.iter().map(|&v| component.class(v));
        let numbers =
            classes.chain(component.reverse.iter().copied()).map(|number| number as usize);
        sizes.into_iter().chain(numbers).for_each(|number| put_number(&mut key, number));
        encode_links(component, &label, order, meter, &mut key)?;
        if let Some(solution) = self.known.borrow().get(&key) {
            self.hits.set(self.hits.get() + 1);
            return renamed(solution, order);
        }
        let solution = solve()?;
        let size = key.len() + size_of::<[u32; 2]>() * (component.n + solution.group.weight());
        self.bytes.set(self.bytes.get() + size);
        if self.bytes.get() <= MAX_BYTES {
            self.known.borrow_mut().insert(key, renamed(&solution, &label)?);
        }
        Ok(solution)
    }
}

fn renamed(solution: &Solution, names: &[u32]) -> Result<Solution> {
    let mut group = Group::default();
    group.add_generators(&solution.group, |v| names[v as usize])?;
    group.multiply_order_by(&solution.group);
    Ok(Solution { order: solution.order.iter().map(|&v| names[v as usize]).collect(), group })
}
