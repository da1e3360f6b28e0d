//! The paper's `Match`: looks below the present node for a path that is equivalent to a given one.

use super::dive::PATIENCE;
use super::path::{DEEP_FAILURE, Decision, Path};
use super::{Step, Walker};
use crate::decompose::{Components, Residual};
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::solution::Goal;

/// The early end is not tried at a leaf with a cut for every so many vertices.
const VERTICES_A_CUT: usize = 8;

/// Where the path to reproduce comes from.
#[derive(Clone, Copy)]
pub(super) enum Source<'s> {
    /// The walker's own graph: a leaf gives an automorphism.
    Same,
    Other(&'s Structure),
}

impl Walker<'_, '_> {
    /// An isomorphism from `source` to the walker's graph, given a path in `source` whose root has
    /// the same trace as the walker's.
    pub fn find_mapping(&mut self, source: &Structure, path: &mut Path) -> Step<Option<Vec<u32>>> {
        self.return_to_root();
        self.watch = None;
        self.reset_image();
        self.patience = PATIENCE;
        let source = Source::Other(source);
        let dived = match self.first_child(path) {
            Some(v) => self.dive(v, path, source)? == Some(true),
            None => false,
        };
        self.return_to_root();
        Ok((dived || self.reproduce(path, source, self.root_mark)?).then(|| self.image.clone()))
    }

    /// Whether the present node, whose trace agrees with the path's, is equivalent to the path's
    /// node at this depth. If so, `image` is the proof. Frames above the node are left as they
    /// were. `parted` marks the last partition that the walker shared with the path.
    pub(super) fn reproduce(
        &mut self,
        path: &mut Path,
        source: Source,
        parted: usize,
    ) -> Step<bool> {
        let floor = self.frames.len();
        let mut witness = None;
        loop {
            if self.arrives(path, source, parted, &mut witness)? {
                self.frames.truncate(floor);
                return Ok(true);
            }
            let mut failure = match self.first_child(path) {
                Some(v) => self.follow(v, path)?.map(|deviation| deviation.signature()),
                None => Some(DEEP_FAILURE),
            };
            while let Some(signature) = failure {
                if self.frames.len() == floor {
                    return Ok(false);
                }
                let hopeful = path.levels[self.frames.len() - 1].allows(signature);
                failure = match if hopeful { self.next_child(floor)? } else { None } {
                    Some(v) => self.follow(v, path)?.map(|deviation| deviation.signature()),
                    None => {
                        self.refute(path, source, floor)?;
                        Some(DEEP_FAILURE)
                    }
                };
            }
        }
    }

    /// Whether a mapping can be read off at the present node, and holds.
    pub(super) fn arrives(
        &mut self,
        path: &Path,
        source: Source,
        parted: usize,
        witness: &mut Option<u32>,
    ) -> Result<bool> {
        let at_leaf = self.frames.len() == path.levels.len();
        // At a leaf with many cuts, reading the mapping off whole costs less.
        let partition = self.refiner.partition();
        let whole = at_leaf
            && partition.is_discrete()
            && (partition.mark() - parted) * VERTICES_A_CUT > partition.order().len();
        Ok((!whole && matches!(source, Source::Same) && self.shortcut(path, parted, witness)?)
            || (at_leaf && self.match_leaf(path, source)?))
    }

    /// Branches as the path does here, unless it ends or the node has no such cell.
    pub(super) fn first_child(&mut self, path: &Path) -> Option<u32> {
        let level = path.levels.get(self.frames.len())?;
        let partition = self.refiner.partition();
        if partition.cell_at(level.cell) != level.cell || partition.size(level.cell) != level.size {
            return None;
        }
        // Keeping the path's own vertex where possible keeps automorphisms sparse.
        let v = if partition.cell_of(level.vertex) == level.cell {
            level.vertex
        } else {
            self.least_member(level.cell)
        };
        self.push_frame(level.cell, v, Default::default());
        Some(v)
    }

    fn match_leaf(&mut self, path: &Path, source: Source) -> Result<bool> {
        let mut decision = Decision::Settle;
        if path.leaf.is_split {
            let residual = Residual::new(self.refiner)?;
            if let Some(components) = Components::find(self.refiner, residual, usize::MAX)? {
                decision = Decision::Split(Box::new(components));
            }
        }
        let order = self.order_leaf(decision, Goal::LABELING)?.order;
        self.moved.resize(order.len() + 1, 0);
        let mut moved = 0;
        for ((from, to), &position) in (0..).zip(&mut self.image).zip(&path.leaf.position) {
            *to = order[position as usize];
            self.moved[moved] = from;
            moved += usize::from(*to != from);
        }
        self.moved.truncate(moved);
        self.check_image(source)
    }

    /// Checks `image` link by link, and resets it if it is no isomorphism.
    pub(super) fn check_image(&mut self, source: Source) -> Result<bool> {
        let (graph, meter) = (self.refiner.graph, &self.refiner.context.meter);
        let holds = match source {
            Source::Same => {
                self.verifier.is_automorphism(graph, &self.image, &self.moved, meter)?
            }
            Source::Other(source) => {
                self.verifier.is_isomorphism((source, graph), &self.image, meter)?
            }
        };
        if !holds {
            self.reset_image();
        }
        Ok(holds)
    }

    pub(super) fn reset_image(&mut self) {
        self.moved.drain(..).for_each(|v| self.image[v as usize] = v);
    }
}
