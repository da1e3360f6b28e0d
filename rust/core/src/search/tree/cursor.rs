//! A place in the search tree, with the nodes that lead there from the root.

use super::component_checks::ComponentChecks;
use crate::context::Context;
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::random::{Random, scramble};
use crate::reduce::Residual;
use crate::refine::{Block, CellLimit, Partition, Refiner, Trace, Tracer};

/// Drawing a random number for this many vertices takes the work of following one link.
const DRAWS_PER_LINK: usize = 4;

/// A node between the root and the cursor, and its target cell.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    /// Two frames have the same serial number only if they are the same node.
    pub serial: u64,
    pub mark: usize,
    pub cell: u32,
    pub size: usize,
    /// The child being explored.
    pub chosen: u32,
    pub component_checks: ComponentChecks,
    pub work_at_start: u64,
}

/// The cursor stands at the top frame's node or at one of its children. Without frames, it stands
/// at the root.
pub(crate) struct Cursor<'r, 'a> {
    refiner: &'r mut Refiner<'a>,
    root_mark: usize,
    frames: Vec<Frame>,
    frames_made: u64,
    bookmark: Option<(Vec<Frame>, Partition)>,
}

impl<'r, 'a> Cursor<'r, 'a> {
    /// The refiner's partition, which is equitable, becomes the root; it is restored on drop.
    pub fn new(refiner: &'r mut Refiner<'a>) -> Self {
        Self {
            root_mark: refiner.partition().mark(),
            refiner,
            frames: Vec::new(),
            frames_made: 0,
            bookmark: None,
        }
    }

    pub fn refiner(&self) -> &Refiner<'a> {
        self.refiner
    }

    pub fn graph(&self) -> &'a Structure {
        self.refiner.graph
    }

    pub fn context(&self) -> &'a Context<'a> {
        self.refiner.context
    }

    pub fn partition(&self) -> &Partition {
        self.refiner.partition()
    }

    /// An estimate of the links visited so far that does not depend on storage.
    pub fn work(&self) -> u64 {
        self.refiner.work
    }

    /// Counts work that was done beside refinement.
    pub fn charge(&mut self, work: usize) {
        self.refiner.work += work as u64;
    }

    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    pub fn top(&self) -> &Frame {
        self.frames.last().expect("the cursor is below the root")
    }

    pub fn least_member(&self, cell: u32) -> u32 {
        self.partition().members(cell).iter().fold(u32::MAX, |least, &v| least.min(v))
    }

    /// Goes back to the top frame's node, and picks a random child. The choice does not depend on
    /// the order within the cell.
    pub fn random_child(&mut self, random: &mut Random) -> Result<u32> {
        self.rewind();
        self.charge(self.top().size / DRAWS_PER_LINK);
        self.context().meter.spend(self.top().size)?;
        let (members, seed) = (self.partition().members(self.top().cell), random.word());
        let drawn = members.iter().map(|&v| scramble(seed ^ u64::from(v)) << 32 | u64::from(v));
        Ok(drawn.fold(u64::MAX, u64::min) as u32)
    }

    /// Makes the present node a frame, with `chosen` as its first child.
    pub fn branch(&mut self, cell: u32, chosen: u32, component_checks: ComponentChecks) {
        self.frames_made += 1;
        self.frames.push(Frame {
            serial: self.frames_made,
            mark: self.partition().mark(),
            cell,
            size: self.partition().size(cell),
            chosen,
            component_checks,
            work_at_start: self.work(),
        });
    }

    /// Notes that the top frame is a node that the cursor has been at before.
    pub fn mark_as(&mut self, serial: u64) {
        self.frames.last_mut().expect("the cursor is below the root").serial = serial;
    }

    /// Remembers this node, since copying its partition back is faster than refining again.
    pub fn set_bookmark(&mut self) {
        self.bookmark = Some((self.frames.clone(), self.partition().clone()));
    }

    /// Goes to the bookmark, if it lies below the node at `depth` that has this serial.
    pub fn go_to_bookmark(&mut self, depth: usize, serial: u64) {
        if let Some((frames, partition)) = &self.bookmark
            && frames.get(depth).is_some_and(|frame| frame.serial == serial)
        {
            self.frames.clone_from(frames);
            self.refiner.restore(partition);
        }
    }

    /// Drops all frames but the first `depth`. The partition follows at the next move.
    pub fn truncate(&mut self, depth: usize) {
        self.frames.truncate(depth);
    }

    /// Goes back to the top frame's node.
    pub fn rewind(&mut self) {
        self.refiner.undo(self.top().mark);
    }

    /// Goes back to the node of the frame at `depth`, and drops that frame too.
    pub fn return_to(&mut self, depth: usize) {
        self.refiner.undo(self.frames[depth].mark);
        self.frames.truncate(depth);
    }

    pub fn return_to_root(&mut self) {
        self.frames.clear();
        self.refiner.undo(self.root_mark);
    }

    /// Goes back to the top frame's node, and makes `v` the child being explored.
    pub fn choose(&mut self, v: u32) {
        self.rewind();
        self.frames.last_mut().expect("the cursor is below the root").chosen = v;
    }

    /// Goes to the child `v` of the top frame, for as long as the tracer accepts.
    pub fn enter(&mut self, v: u32, tracer: &mut impl Tracer) -> Result<()> {
        self.choose(v);
        self.refiner.individualize(v, self.depth() - 1, tracer)
    }

    /// Whether one of the first `tries` children in `cell` passes a test. Each is refined by
    /// splitters alone, and only until it has more than `max_cells` cells.
    pub fn any_child(
        &mut self,
        cell: u32,
        tries: usize,
        max_cells: usize,
        test: impl Fn(&Partition) -> bool,
    ) -> Result<bool> {
        let (mark, mut children) =
            (self.partition().mark(), self.partition().members(cell).to_vec());
        children.sort_unstable();
        for v in children.into_iter().take(tries) {
            self.refiner.probe(v, &mut CellLimit(max_cells))?;
            let passes = test(self.partition());
            self.refiner.undo(mark);
            if passes {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Goes to the child `v` by [`Refiner::replay`].
    pub fn replay(&mut self, v: u32, trace: &Trace, start: usize) -> Result<bool> {
        self.choose(v);
        self.refiner.replay(v, trace, start)
    }

    // Some of these retire the dead cells that they meet, which leaves the node as it is.

    pub fn blocks(&mut self, cell: u32) -> &[Block] {
        self.refiner.blocks(cell)
    }

    pub fn joins(&mut self, cell: u32) -> usize {
        self.refiner.joins(cell)
    }

    pub fn live_cells(&mut self) -> Result<Vec<u32>> {
        self.refiner.live_cells()
    }

    pub fn is_equitable(&mut self) -> Result<bool> {
        self.refiner.is_sound()
    }

    pub fn residual(&mut self) -> Result<Residual> {
        Residual::new(self.refiner)
    }
}

impl Drop for Cursor<'_, '_> {
    fn drop(&mut self) {
        self.return_to_root();
    }
}

#[cfg(test)]
mod tests {
    use crate::search::testing::with_tree;
    use crate::testing::cycles;

    #[test]
    fn going_back_restores_each_node() {
        with_tree(&cycles(&[8]), |tree| {
            tree.first_path().unwrap();
            let cursor = &mut tree.cursor;
            assert_eq!((cursor.depth(), cursor.partition().cell_count()), (2, 8));
            cursor.return_to(1);
            assert_eq!((cursor.depth(), cursor.partition().cell_count()), (1, 5));
            cursor.rewind();
            assert_eq!(cursor.partition().cell_count(), 1);
        });
    }
}
