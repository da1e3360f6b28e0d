//! Ends a descent before the leaf, once only singletons still differ from the path.

use super::candidate::Candidate;
use crate::refine::Partition;
use crate::search::tree::Leaf;

/// Proposes mappings before the leaf. Its state lasts for one descent.
pub(super) struct EarlyEnd {
    /// The last partition that the descent shared with the path.
    parted: usize,
    /// The last vertex that prevented an early end. It is tried first, since it usually prevents
    /// the next one too.
    witness: Option<u32>,
}

impl EarlyEnd {
    pub fn new(parted: usize) -> Self {
        Self { parted, witness: None }
    }

    pub fn cuts_since_parting(&self, partition: &Partition) -> usize {
        partition.mark() - self.parted
    }

    /// Fills in the mapping that sends the path's singletons to the partition's, and fixes as much
    /// else as it can. Returns `false` instead if a larger cell differs from the path's.
    pub fn propose(&mut self, partition: &Partition, leaf: &Leaf, mapping: &mut Candidate) -> bool {
        let is_mismatched = |&v: &u32| {
            let cell = partition.cell_of(v);
            partition.size(cell) > 1
                && leaf.position[v as usize].wrapping_sub(cell) as usize >= partition.size(cell)
        };
        if self.witness.as_ref().is_some_and(is_mismatched) {
            return false;
        }
        // The cell that keeps a split cell's name is left out: it follows from the others.
        let new_cells = || partition.cuts_since(self.parted).rev();
        let witness = new_cells()
            .filter(|&cell| partition.size(cell) > 1)
            .flat_map(|cell| partition.members(cell))
            .copied()
            .find(is_mismatched);
        if witness.is_some() {
            self.witness = witness;
            return false;
        }

        for cell in new_cells().filter(|&cell| partition.size(cell) == 1) {
            let mut from = leaf.order[cell as usize];
            let mut to = partition.order()[cell as usize];
            while from != to && !mapping.moves(from) {
                mapping.set(from, to);
                let position = leaf.position[to as usize];
                if partition.size(partition.cell_at(position)) > 1 {
                    break;
                }
                (from, to) = (to, partition.order()[position as usize]);
            }
        }
        // What is mapped so far forms cycles and chains. Each chain is closed into a cycle.
        for index in 0..mapping.moved().len() {
            let first = mapping.moved()[index];
            if partition.size(partition.cell_of(first)) == 1
                && mapping.moves(leaf.order[partition.position(first) as usize])
            {
                continue;
            }
            let mut last = mapping.image(first);
            while last != first && mapping.moves(last) {
                last = mapping.image(last);
            }
            if last != first {
                mapping.set(last, first);
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::group::candidate::Source;
    use crate::search::testing::with_tree;
    use crate::testing::plain;

    #[test]
    fn an_edge_is_turned_without_visiting_the_other_edges() {
        with_tree(&plain(6, [[0, 1], [2, 3], [4, 5]]), |tree| {
            let path = tree.first_path().unwrap();
            tree.cursor.truncate(1);
            let (mut end, mut mapping) =
                (EarlyEnd::new(tree.cursor.top().mark), Candidate::default());
            mapping.prepare(6);
            tree.follow(1, &path).unwrap();
            assert!(end.propose(tree.cursor.partition(), &path.leaf, &mut mapping));
            let moves = mapping.check(&tree.cursor, Source::Same).unwrap();
            assert_eq!(moves.unwrap(), [[0, 1], [1, 0]]);
        });
    }
}
