//! A plain test of equitability, which debug builds apply after each refinement.

use super::partition::Partition;
use crate::graph::structure::Structure;

/// Whether the vertices of each cell have the same links, kind by kind, into every cell.
pub(super) fn holds(graph: &Structure, partition: &Partition) -> bool {
    let (mut first, mut other) = (Vec::new(), Vec::new());
    partition.cells().filter(|&cell| partition.size(cell) > 1).all(|cell| {
        let members = partition.members(cell);
        graph.sorted_links(members[0], |u| partition.cell_of(u), &mut first);
        members[1..].iter().all(|&v| {
            graph.sorted_links(v, |u| partition.cell_of(u), &mut other);
            first == other
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{cycles, plain};

    #[test]
    fn one_cell_is_equitable_only_in_a_regular_graph() {
        let mut partition = Partition::default();
        partition.reset(3);
        assert!(holds(&cycles(&[3]), &partition));
        assert!(!holds(&plain(3, [[0, 1], [1, 2]]), &partition));
    }
}
