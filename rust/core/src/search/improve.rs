//! Looks below one child for a better path.
//!
//! Leaves are compared by their traces, and where those are equal, by the relabelled graph.

use std::cmp::Ordering;

use super::path::{Decision, Leaf, Path};
use super::stabilizer::Knowledge;
use super::{Step, Walker};
use crate::certificate::encode_links;
use crate::error::Result;
use crate::group::Orbits;

impl Walker<'_, '_> {
    /// Searches below the child `v` of the top frame, which is on the path. No leaf there is
    /// equivalent to the path's. At the first better node the path is replaced by one through it,
    /// the walker is left at its leaf, and the result is `true`.
    pub(super) fn improve(&mut self, v: u32, path: &mut Path, orbits: &mut Orbits) -> Step<bool> {
        if self.top().beaten.binary_search(&v).is_ok() {
            return Ok(false);
        }
        let floor = self.frames.len();
        let descent_work = path.levels[floor - 1].work_below;
        // The frames off the path whose stabilisers have yet to be learnt, by depth.
        let mut unexplored: Vec<usize> = Vec::new();
        let mut child = Some(v);
        loop {
            let mut verdict = match child {
                None => {
                    self.frames.pop();
                    Verdict::Beaten
                }
                Some(v) => match self.follow(v, path)? {
                    Some(deviation) if deviation.better => {
                        self.adopt_best_child(path, floor, orbits, descent_work)?;
                        Verdict::Adopted
                    }
                    Some(_) => Verdict::Beaten,
                    None => {
                        let depth = self.frames.len();
                        // A first child lies on the path along which its parent's group is found.
                        let is_first = depth > floor && self.top().pending.is_none();
                        let verdict = self.judge_node(path, floor)?;
                        if matches!(verdict, Verdict::Tied { .. }) && !is_first {
                            unexplored.push(depth);
                        }
                        verdict
                    }
                },
            };
            unexplored.retain(|&depth| depth < self.frames.len());
            // The known generators may prune badly here. Finding the node's own costs about as
            // much as the path's did, so it is done once half that has been spent without them.
            if let (Verdict::Beaten, Some(&depth)) = (&verdict, unexplored.first())
                && self.refiner.work - self.frames[depth].work_at_start > descent_work / 2
            {
                unexplored.remove(0);
                if path.is_symmetric_at(depth) {
                    unexplored.clear();
                    self.learn_stabilizer(path, depth)?;
                    verdict = self.judge_node(path, floor)?;
                }
            }
            child = match verdict {
                Verdict::Adopted => return Ok(true),
                Verdict::Tied { first_child } => Some(first_child),
                Verdict::Beaten if self.frames.len() == floor => return Ok(false),
                Verdict::Beaten => {
                    let frame = self.top();
                    frame.beaten.push(frame.chosen);
                    self.next_child(floor)?
                }
            };
        }
    }

    /// Compares the decision at a node whose refinement agrees with the path's.
    fn judge_node(&mut self, path: &mut Path, floor: usize) -> Step<Verdict> {
        let index = path.decision_index(self.frames.len());
        let (decision, pace) = self.decide()?;
        match (decision.entry().cmp(&path.trace.entries[index]), decision) {
            (Ordering::Less, _) => return Ok(Verdict::Beaten),
            (Ordering::Equal, Decision::Branch { cell }) => {
                let first_child = self.least_member(cell);
                self.push_frame(cell, first_child, pace);
                return Ok(Verdict::Tied { first_child });
            }
            (Ordering::Equal, decision) => {
                let mut leaf = self.leaf(decision)?;
                if self.code(&mut leaf)? <= self.code(&mut path.leaf)? {
                    return Ok(Verdict::Beaten);
                }
                self.reroute(path, floor)?;
                path.leaf = leaf;
            }
            (Ordering::Greater, decision) => {
                path.trace.truncate(index);
                self.reroute(path, floor)?;
                self.descend(path, decision, pace)?;
            }
        }
        Ok(Verdict::Adopted)
    }

    fn code<'l>(&self, leaf: &'l mut Leaf) -> Result<&'l [u8]> {
        if leaf.code.is_none() {
            let mut code = Vec::new();
            encode_links(
                self.refiner.graph,
                &leaf.position,
                &leaf.order,
                &self.refiner.context.meter,
                &mut code,
            )?;
            leaf.code = Some(code);
        }
        Ok(leaf.code.as_deref().unwrap_or_default())
    }

    /// The top frame's child is better than the path's. Each descent is followed by a search for
    /// its group, so more children are refined first, for as long as the last one took
    /// (`descent_work`), and only the best is descended from.
    fn adopt_best_child(
        &mut self,
        path: &mut Path,
        floor: usize,
        orbits: &mut Orbits,
        descent_work: u64,
    ) -> Step<()> {
        let deadline = self.refiner.work + descent_work;
        let depth = self.frames.len() - 1;
        let trace_start = path.levels[depth].trace_start;
        let mut best = self.top().chosen;
        let mut tied = Vec::new();
        let mut recorded = false;
        loop {
            if !recorded {
                path.trace.truncate(trace_start);
                self.enter(best, &mut path.trace)?;
            }
            if self.refiner.work > deadline {
                break;
            }
            let next =
                if depth < floor { self.next_orbit(orbits) } else { self.next_child(floor)? };
            let Some(v) = next else { break };
            let deviation = self.follow(v, path)?;
            recorded = deviation.is_none_or(|deviation| !deviation.better);
            if !recorded {
                best = v;
                tied.clear();
            } else if deviation.is_none() {
                tied.push(v);
            }
        }
        self.pending(|_| true).extend(tied.into_iter().rev());
        self.enter(best, &mut ())?;
        self.reroute(path, floor)?;
        let (decision, pace) = self.decide()?;
        self.descend(path, decision, pace)
    }

    /// Makes the path's levels those of the walker's frames.
    fn reroute(&mut self, path: &mut Path, floor: usize) -> Result<()> {
        path.levels.truncate(self.frames.len());
        let partition = self.refiner.partition();
        for depth in floor - 1..self.frames.len() {
            let level = &mut path.levels[depth];
            self.frames[depth].work_at_start = self.refiner.work;
            (level.vertex, level.failures, level.standing) =
                (self.frames[depth].chosen, None, None);
            if depth < floor {
                continue;
            }
            level.cuts = partition
                .cuts_between(self.frames[depth - 1].mark, self.frames[depth].mark)
                .collect();
            level.size = self.frames[depth].size;
            // The orbit of the chosen child has to be found in full, so all are listed again.
            let frame = &mut self.frames[depth];
            frame.pending = None;
            frame.early.clear();
            frame.beaten.sort_unstable();
            if let Knowledge::Sample(sample) = std::mem::take(&mut frame.knowledge) {
                for element in sample.iter().filter(|element| !element.is_sorted()) {
                    self.generators.add(
                        element.len(),
                        (0..).zip(element).map(|(v, &to)| [v, to]).filter(|[v, to]| v != to),
                    )?;
                }
            }
        }
        Ok(())
    }
}

enum Verdict {
    Adopted,
    /// The node branches as the path does, and has become the top frame.
    Tied {
        first_child: u32,
    },
    Beaten,
}
