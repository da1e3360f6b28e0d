//! Hypergraphs and matrices as bipartite graphs.

use crate::error::{Error, MAX_VERTICES, Result};
use crate::graph::GraphBuilder;
use crate::limits::ensure_memory;

/// An upper bound on the bytes that finding equal sets takes for each.
const BYTES_A_SET: usize = 64;

/// Adds a vertex for each distinct set of the builder's vertices, joined to its members, and
/// returns the position in `sets` at which each first occurs. The sets end up sorted.
///
/// A new vertex has a loop, so that no colour of a point can imitate it. Equal sets share one
/// vertex, whose colour counts them, so that the automorphisms are those of the points.
///
/// # Errors
/// If a set lists a vertex twice, or one that the builder does not have.
pub fn add_hyperedges(builder: &mut GraphBuilder, sets: &mut [Vec<u32>]) -> Result<Vec<usize>> {
    for (index, set) in sets.iter_mut().enumerate() {
        set.sort_unstable();
        if set.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(Error::BadSetting(format!("hyperedge {index} lists a point twice")));
        }
        if let Some(&last) = set.last().filter(|&&last| last as usize >= builder.n) {
            return Err(Error::VertexOutOfRange { edge: index, vertex: last.into(), n: builder.n });
        }
    }
    ensure_memory(BYTES_A_SET * sets.len())?;
    let mut order: Vec<usize> = (0..sets.len()).collect();
    order.sort_by_key(|&index| &sets[index]);
    let runs = order.chunk_by(|&a, &b| sets[a] == sets[b]);
    let mut distinct: Vec<(usize, usize)> = runs.map(|run| (run[0], run.len())).collect();
    distinct.sort_unstable();
    for &(index, copies) in &distinct {
        let helper = builder.add_node(("hyperedge", copies))?;
        for &vertex in sets[index].iter().chain([&helper]) {
            builder.add_edge(vertex, helper)?;
        }
    }
    Ok(distinct.into_iter().map(|(index, _)| index).collect())
}

/// Adds the vertices of a matrix: first the rows, coloured "row", then the columns, coloured
/// "column". Its entries are then edges between the two.
pub fn add_rows_and_columns(builder: &mut GraphBuilder, rows: usize, columns: usize) -> Result<()> {
    let n = builder.n.saturating_add(rows).saturating_add(columns);
    if n > MAX_VERTICES {
        return Err(Error::TooManyVertices(n as u64));
    }
    let mut sides = std::iter::repeat_n("row", rows).chain(std::iter::repeat_n("column", columns));
    sides.try_for_each(|side| builder.add_node(side).map(drop))
}
