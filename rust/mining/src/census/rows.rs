//! Where a thread adds its counts for each vertex.

use super::count::Count;

/// Every count is twice too high until the end, since a pair may be met from both of its vertices.
pub(super) const SCALE: u64 = 2;

/// One of `own` and `shared` is empty.
pub(super) struct Rows<'a, C: Count> {
    pub own: Vec<C>,
    pub shared: &'a [C::Shared],
    pub width: usize,
    pub originals: &'a [u32],
}

impl<C: Count> Rows<'_, C> {
    #[inline(always)]
    pub fn start(&self, v: u32) -> usize {
        self.originals[v as usize] as usize * self.width
    }

    #[inline(always)]
    pub fn add(&mut self, start: usize, column: u32, count: &C) {
        match self.own.get_mut(start + column as usize) {
            Some(sum) => sum.add(count),
            None => add_shared(&self.shared[start + column as usize], count.clone()),
        }
    }
}

#[cold]
fn add_shared<C: Count>(sum: &C::Shared, count: C) {
    if !count.is_zero() {
        count.add_to(sum);
    }
}
