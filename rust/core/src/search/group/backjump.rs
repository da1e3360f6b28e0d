//! The Components Theorem, used backwards: a refuted level can refute the levels before it.

use super::candidate::Source;
use crate::bits;
use crate::error::Result;
use crate::reached::Strategy;
use crate::search::tree::{Cursor, DEEP_FAILURE, Path, Tree};
use crate::verify::Verifier;

#[derive(Default)]
pub(super) struct Backjumper {
    verifier: Verifier,
}

impl Backjumper {
    /// Drops the top frame, which is not equivalent to the path's level, and every frame above it
    /// that this refutes.
    pub fn refute(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        source: Source,
        floor: usize,
    ) -> Result<()> {
        let cursor = &mut tree.cursor;
        cursor.rewind();
        let depth = cursor.depth() - 1;
        // A level at which none of the path's children fails further down is refuted in any case.
        let standing = (floor..depth)
            .rev()
            .find(|&above| path.levels[above].allows(DEEP_FAILURE))
            .map_or(floor, |above| above + 1);
        let promising = path.levels[depth].hints.standing.is_none_or(|before| before < standing);
        if cursor.context().method.backjumps() && standing > floor && promising {
            let live = cursor.live_cells()?;
            cursor.charge(cursor.graph().n);
            let by_theorem = levels_standing(cursor, &live)?;
            path.levels[depth].hints.standing = Some(by_theorem);
            if by_theorem < standing && self.dead_parts_agree(cursor, path, source, &live)? {
                cursor.context().count(|stats| stats.backjumps += 1);
                Strategy::Backjump.note();
                cursor.truncate(by_theorem.max(floor));
                return Ok(());
            }
        }
        cursor.truncate(standing);
        Ok(())
    }

    /// The theorem needs the two paths to agree exactly outside the live cells, and equal traces
    /// only make that likely. So the dead vertices are matched by position and checked.
    fn dead_parts_agree(
        &mut self,
        cursor: &Cursor,
        path: &Path,
        source: Source,
        live: &[u32],
    ) -> Result<bool> {
        let (graph, partition) = (cursor.graph(), cursor.partition());
        let source = match source {
            Source::Same => graph,
            Source::Other(source) => source,
        };
        if !cells_agree(cursor, path) {
            return Ok(false);
        }
        let mut is_live = vec![0; bits::words_for(graph.n)];
        live.iter().for_each(|&cell| bits::insert(&mut is_live, cell));
        let image: Vec<u32> = path
            .leaf
            .position
            .iter()
            .map(|&position| partition.order()[position as usize])
            .collect();
        let dead = (0..graph.n as u32)
            .filter(|&v| !bits::contains(&is_live, partition.cell_of(image[v as usize])));
        self.verifier.keeps_links_of((source, graph), &image, dead, &cursor.context().meter)
    }
}

/// The number of levels, from the root, at which two of the top frame's live cells still lay in one
/// cell. A backjump cannot refute those levels.
fn levels_standing(cursor: &Cursor, live: &[u32]) -> Result<usize> {
    let partition = cursor.partition();
    cursor.context().meter.spend(partition.mark())?;
    // Gap `i` lies between live cells `i` and `i + 1`. They are apart once it holds a cut.
    let mut closed = vec![true; live.len().saturating_sub(1)];
    let mut closed_count = closed.len();
    let mut from = 0;
    for (depth, frame) in cursor.frames().iter().enumerate() {
        for cut in partition.cuts_between(from, frame.mark) {
            let gap = live.partition_point(|&cell| cell < cut).checked_sub(1);
            if let Some(gap) = gap.and_then(|gap| closed.get_mut(gap)) {
                closed_count -= usize::from(std::mem::take(gap));
            }
        }
        if closed_count == 0 {
            return Ok(depth);
        }
        from = frame.mark;
    }
    unreachable!("the live cells are apart in their own level")
}

/// Whether, level by level, the cursor has cut the positions exactly where the path did.
fn cells_agree(cursor: &Cursor, path: &Path) -> bool {
    let partition = cursor.partition();
    let mut from = 0;
    cursor.frames().iter().zip(&path.levels).all(|(frame, level)| {
        let cuts = partition.cuts_between(std::mem::replace(&mut from, frame.mark), frame.mark);
        cuts.eq(level.cuts().iter().copied())
    })
}

#[cfg(test)]
mod tests {
    use crate::Method::{Conauto, Conauto12};
    use crate::scheme::named::PAPER;
    use crate::testing::{match_under, rook_and_shrikhande};

    #[test]
    fn independent_components_are_not_retried() {
        let (a, b) = (rook_and_shrikhande(&[1, 1, 1, 0]), rook_and_shrikhande(&[1, 1, 0, 0]));
        let stats = |method| {
            let (mapping, stats) = match_under((&PAPER, method), &a, &b);
            assert_eq!(mapping, None);
            stats
        };
        let (plain, jumping) = (stats(Conauto), stats(Conauto12));
        assert!(plain.backjumps == 0 && jumping.backjumps > 0, "{plain:?} {jumping:?}");
        assert!(jumping.nodes < plain.nodes);
    }

    #[test]
    fn a_jump_never_passes_the_choice_of_a_component() {
        for kinds in [[0, 1, 1], [1, 0, 1], [1, 1, 0]] {
            let (a, b) = (rook_and_shrikhande(&[1, 0, 1]), rook_and_shrikhande(&kinds));
            assert!(match_under((&PAPER, Conauto12), &a, &b).0.is_some());
        }
    }
}
