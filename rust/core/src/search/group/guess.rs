//! Finds an automorphism in time proportional to what it moves, however deep the path is.
//!
//! The path's child and another child are refined side by side. Then both sides branch only on
//! cells in which they differ, until it is clear where each mismatched vertex goes. A failure
//! proves nothing.

use super::candidate::{Candidate, Moves, Source};
use super::extend::Extender;
use super::mismatched::{Mismatched, Sides};
use crate::error::Result;
use crate::reached::Strategy;
use crate::refine::{Buffers, Trace};
use crate::search::tree::{Cursor, Frame};

/// After k failures in a row, the next 2^k - 2 guesses are skipped, where k is capped at this
/// value.
const MAX_BACK_OFF: u32 = 16;

#[derive(Default)]
pub(super) struct Guesser {
    /// The path's side: a copy of the cursor's partition, and the frames that it had then.
    left: Box<Buffers>,
    copied: Vec<Frame>,
    trace: Trace,
    mismatched: Mismatched,
    extender: Extender,
    mapping: Candidate,
    failures_in_a_row: u32,
    passed_over: u32,
}

impl Guesser {
    /// An automorphism that takes the top frame's child `own` to `v`. The frames stay as they were.
    pub fn guess(&mut self, cursor: &mut Cursor, own: u32, v: u32) -> Result<Option<Moves>> {
        if self.passed_over + 2 < 1 << self.failures_in_a_row {
            self.passed_over += 1;
            return Ok(None);
        }
        Strategy::Guess.note();
        let floor = cursor.depth();
        let moves = self.descend(cursor, [own, v])?;
        cursor.truncate(floor);
        self.passed_over = 0;
        self.failures_in_a_row =
            if moves.is_some() { 0 } else { MAX_BACK_OFF.min(self.failures_in_a_row + 1) };
        Ok(moves)
    }

    fn descend(&mut self, cursor: &mut Cursor, mut pair: [u32; 2]) -> Result<Option<Moves>> {
        cursor.rewind();
        if self
            .copied
            .get(cursor.depth() - 1)
            .is_none_or(|frame| frame.serial != cursor.top().serial)
        {
            self.left.copy_partition(cursor.partition());
            self.copied = cursor.frames().to_vec();
        }
        self.copied.truncate(cursor.depth());
        let mut left = cursor.refiner().beside(&mut self.left);
        left.undo(self.copied[cursor.depth() - 1].mark);
        self.mismatched.reset(cursor.graph().n);
        self.mapping.prepare(cursor.graph().n);
        for step in 1usize.. {
            let mark = left.partition().mark();
            self.trace.truncate(0);
            left.individualize(pair[0], cursor.depth() - 1, &mut self.trace)?;
            cursor.charge(std::mem::take(&mut left.work) as usize);
            if !cursor.replay(pair[1], &self.trace, 0)?
                || !left
                    .partition()
                    .cuts_since(mark)
                    .eq(cursor.partition().cuts_since(cursor.top().mark))
            {
                return Ok(None);
            }
            self.mismatched.note(left.partition(), cursor.partition(), mark);
            let sides =
                Sides { graph: cursor.graph(), left: left.partition(), right: cursor.partition() };
            // An extension costs as much as all the steps so far, so it is tried only at steps 1,
            // 4, 16 and so on.
            let is_due = step.is_power_of_two() && step.ilog2() % 2 == 0;
            let next = if is_due { None } else { self.mismatched.next_pair(sides) };
            if next.is_none() {
                cursor
                    .context()
                    .meter
                    .spend(self.mismatched.all().len() * sides.graph.mean_degree())?;
                if self.extender.extend(sides, self.mismatched.all(), &mut self.mapping)
                    && let Some(moves) = self.mapping.check(cursor, Source::Same)?
                {
                    return Ok(Some(moves));
                }
            }
            let Some(next) = next.or_else(|| self.mismatched.next_pair(sides)) else {
                break;
            };
            pair = next;
            cursor.branch(cursor.partition().cell_of(pair[1]), pair[1], Default::default());
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::with_tree;
    use crate::testing::cycles;

    #[test]
    fn a_guess_touches_only_the_parts_that_it_moves() {
        with_tree(&cycles(&[5; 40]), |tree| {
            tree.cursor.branch(0, 0, Default::default());
            let moves = Guesser::default().guess(&mut tree.cursor, 0, 17).unwrap().unwrap();
            assert_eq!((moves.len(), moves[0]), (10, [0, 17]));
            assert!(tree.cursor.context().stats().nodes < 12);
        });
    }

    #[test]
    fn a_guess_returns_nothing_that_is_not_an_automorphism() {
        with_tree(&cycles(&[6, 3, 3]), |tree| {
            tree.cursor.branch(0, 0, Default::default());
            assert_eq!(Guesser::default().guess(&mut tree.cursor, 0, 6).unwrap(), None);
        });
    }
}
