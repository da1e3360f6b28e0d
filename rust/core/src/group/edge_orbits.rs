//! The orbits of a group on a graph's edges.

use crate::error::{Error, Result};
use crate::group::{Group, Orbits};
use crate::limits::{Limits, Meter, ensure_memory};

impl Group {
    /// For each edge, the position of the first edge of its orbit.
    ///
    /// `edges` are those of a graph on `n` vertices that has this group, as
    /// [`Graph::edges`](crate::Graph::edges) lists them. Parallel edges share an orbit. Each
    /// generator costs as much as the edges at the vertices that it moves.
    pub fn edge_orbits(
        &self,
        n: usize,
        edges: &[[u32; 2]],
        directed: bool,
        limits: &Limits,
    ) -> Result<Vec<u32>> {
        let misfit = || Error::BadSetting("the group does not keep the edges".into());
        let vertices = self.generators().flatten().chain(edges).flatten();
        if !edges.is_sorted() || { vertices }.any(|&v| v as usize >= n) {
            return Err(misfit());
        }
        ensure_memory(size_of::<[u32; 4]>() * (n + edges.len()))?;
        let meter = Meter::new(limits);
        let (tails, heads) = (starts(n, edges, 0), starts(n, edges, 1));
        let (mut by_head, mut next) = (vec![0; edges.len()], heads.clone());
        let mut orbits = Orbits::default();
        orbits.reset(edges.len());
        for (index, edge) in (0..).zip(edges) {
            by_head[next[edge[1] as usize] as usize] = index;
            next[edge[1] as usize] += 1;
            if index > 0 && edges[index as usize - 1] == *edge {
                orbits.join(index - 1, index);
            }
        }
        let run = |starts: &[u32], v: u32| starts[v as usize]..starts[v as usize + 1];
        let mut image: Vec<u32> = (0..n as u32).collect();
        for moves in self.generators() {
            moves.iter().for_each(|&[v, to]| image[v as usize] = to);
            for &[v, _] in moves {
                let into = run(&heads, v).map(|at| by_head[at as usize]);
                for index in run(&tails, v).chain(into) {
                    let [u, v] = edges[index as usize].map(|end| image[end as usize]);
                    let edge = if directed { [u, v] } else { [u.min(v), u.max(v)] };
                    let row = run(&tails, edge[0]);
                    let at = edges[row.start as usize..row.end as usize].binary_search(&edge);
                    orbits.join(index, row.start + at.map_err(|_| misfit())? as u32);
                    meter.spend(1)?;
                }
            }
            moves.iter().for_each(|&[v, _]| image[v as usize] = v);
            meter.spend(moves.len())?;
        }
        Ok((0..edges.len() as u32).map(|index| orbits.least(index)).collect())
    }
}

/// Where each vertex's edges start when they are sorted by one of their ends.
fn starts(n: usize, edges: &[[u32; 2]], end: usize) -> Vec<u32> {
    let mut starts = vec![0; n + 1];
    edges.iter().for_each(|edge| starts[edge[end] as usize + 1] += 1);
    (1..=n).for_each(|v| starts[v] += starts[v - 1]);
    starts
}
