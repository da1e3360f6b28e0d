//! Finds the central block of a connected graph by one depth-first search.

use crate::error::Result;
use crate::graph::structure::{Links, Structure};
use crate::limits::Meter;

#[derive(Clone, Copy, Default)]
struct Visit {
    /// Its number in the order of visits, from 1, and the least that its subtree links to.
    number: u32,
    low: u32,
    parent: u32,
    subtree: u32,
    /// The number of vertices below it that its removal would cut off.
    hanging: u32,
}

/// The *central block*, sorted: the biconnected component in which no vertex has more than half of
/// the graph hanging on it. If there is none, it is the one vertex whose removal leaves no
/// component with half of the graph.
pub(super) fn central_block(graph: &Structure, meter: &Meter) -> Result<Vec<u32>> {
    let copy;
    let lists = match &graph.links {
        Links::Lists(lists) => lists,
        Links::Layers(_) => {
            copy = graph.to_lists(|v| v, |v| v)?;
            &copy
        }
    };
    let mut visits = vec![Visit::default(); graph.n];
    visits[0] = Visit { number: 1, low: 1, subtree: 1, ..Visit::default() };
    let (mut order, mut stack) = (vec![0], vec![(0, lists.neighbors(0).iter())]);
    // The first vertex of the deepest block that has half of the graph below its cut vertex.
    let mut heavy = None;
    while let Some((v, neighbors)) = stack.last_mut() {
        meter.spend(1 + graph.mean_degree())?;
        let (v, mut low) = (*v, u32::MAX);
        let fresh = neighbors.find(|&&u| {
            let number = visits[u as usize].number;
            low = low.min(number.wrapping_sub(1));
            number == 0
        });
        visits[v as usize].low = visits[v as usize].low.min(low.saturating_add(1));
        if let Some(&u) = fresh {
            order.push(u);
            let number = order.len() as u32;
            visits[u as usize] = Visit { number, low: number, parent: v, subtree: 1, hanging: 0 };
            stack.push((u, lists.neighbors(u).iter()));
            continue;
        }
        stack.pop();
        if v != 0 {
            let own = visits[v as usize];
            let parent = &mut visits[own.parent as usize];
            parent.low = parent.low.min(own.low);
            parent.subtree += own.subtree;
            if own.low >= parent.number {
                parent.hanging += own.subtree;
                heavy = heavy.or((2 * own.subtree as usize >= graph.n).then_some(own));
            }
        }
    }
    let Some(first) = heavy else {
        return Ok(vec![0]);
    };
    let mut block = vec![first.parent];
    let mut index = first.number as usize - 1;
    while index < (first.number - 1 + first.subtree) as usize {
        let (v, visit) = (order[index], visits[order[index] as usize]);
        if block.len() > 1 && visit.low >= visits[visit.parent as usize].number {
            index += visit.subtree as usize;
            continue;
        }
        if 2 * (1 + visit.hanging as usize) > graph.n {
            return Ok(vec![v]);
        }
        block.push(v);
        index += 1;
    }
    block.sort_unstable();
    Ok(block)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limits;
    use crate::random::Random;
    use crate::testing::{plain, shuffle};

    #[test]
    fn the_center_does_not_depend_on_labels() {
        let (mut random, meter) = (Random::new(0), Meter::new(&Limits::default()));
        let mut sizes = Vec::new();
        for round in 0..3000 {
            let n = 2 + random.below(10);
            let mut edges: Vec<_> = (1..n).map(|v| [v, random.below(v)]).collect();
            edges.extend((0..round % 4).map(|_| [random.below(n), random.below(n)]));
            edges.retain(|[u, v]| u != v);
            let [a, b] = [(); 2].map(|_| {
                let name = shuffle(n, &mut random);
                let graph = plain(n as u32, edges.iter().map(|edge| edge.map(|v| name[v])));
                let center = central_block(&graph, &meter).unwrap();
                (0..n).filter(|&v| center.contains(&name[v])).collect::<Vec<_>>()
            });
            assert_eq!(a, b);
            sizes.push(a.len());
        }
        assert!([1, 2, 5].iter().all(|size| sizes.contains(size)));
    }
}
