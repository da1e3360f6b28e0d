//! What a strategy may ask of the tree's monitor: a budget for a search, and the invariants' help.

use super::{Halt, Path, Step, Tree};
use crate::error::Result;
use crate::invariant::Finding;

impl Tree<'_, '_> {
    /// The result of `search`, unless it takes more than this much work.
    pub fn within<T>(
        &mut self,
        work: u64,
        search: impl FnOnce(&mut Self) -> Step<T>,
    ) -> Step<Option<T>> {
        let limit = self.cursor.work().saturating_add(work);
        let outer = self.monitor.set_budget(limit);
        self.monitor.set_budget(limit.min(outer));
        let outcome = search(self);
        self.monitor.set_budget(outer);
        match outcome {
            Err(Halt::OverBudget) if limit < outer && !self.monitor.is_restart_due => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Notes that the child `v` of the path's node at `depth` has been refuted. A child of the root
    /// is a likely place for an invariant to differ, so it is measured.
    pub fn report_failure(&mut self, v: u32, depth: usize) -> Result<()> {
        let Some(sampling) = &mut self.monitor.sampling else {
            return Ok(());
        };
        if depth == 0 {
            sampling.check(v, self.cursor.work())?;
        }
        if depth == 0 || sampling.note_failure_below() {
            self.monitor.check_soon();
        }
        Ok(())
    }

    /// Notes a new automorphism of the root, which makes an invariant cheaper to apply.
    pub fn report_success(&mut self) {
        self.monitor.check_soon();
    }

    /// Whether an invariant that is cheap by now tells two children of the root apart.
    pub fn invariant_tells_apart(&mut self, children: [u32; 2]) -> Result<bool> {
        let (sampling, work) = (self.monitor.sampling.as_mut(), self.cursor.work());
        sampling.map_or(Ok(false), |sampling| sampling.tells_apart(children, work))
    }

    /// Goes on without invariants.
    pub fn stop_sampling(&mut self) {
        assert!(!self.selector.goal().canonical, "a canonical form depends on the invariants");
        self.monitor.set_sampling(None);
    }

    /// The invariant for whose sake the search went over its budget, if that was the cause.
    pub fn reason_to_restart(&mut self) -> Result<Option<Finding>> {
        if self.monitor.is_restart_due {
            self.monitor.end_sampling(self.known, false)
        } else {
            Ok(None)
        }
    }

    /// The first invariant that splits the root's target cell, if any does. The path is settled.
    pub fn splitting_invariant(&mut self, path: &Path) -> Result<Option<Finding>> {
        if path.levels.first().is_some_and(|root| root.orbit_size() != Some(root.size())) {
            return self.monitor.end_sampling(self.known, true);
        }
        self.monitor.set_sampling(None);
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use crate::search::testing::with_sampled_tree;
    use crate::testing::cycles;

    #[test]
    fn an_invariant_restarts_a_search_only_if_it_splits() {
        for (lengths, splits) in [([5, 5], false), ([4, 6], true)] {
            with_sampled_tree(&cycles(&lengths), |tree| {
                let finding = match tree.first_path() {
                    Ok(path) => tree.splitting_invariant(&path),
                    Err(_) => tree.reason_to_restart(),
                };
                assert_eq!(finding.unwrap().is_some(), splits);
            });
        }
    }
}
