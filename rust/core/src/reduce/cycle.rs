//! The reduction of a single cycle, which leaves nothing to solve.
//!
//! In an equitable partition of a cycle, a step's two cells and its kind determine the next step's.
//! So steps that agree in these are equivalent, and a walk from any of the first sort is canonical.

use super::assemble::Layout;
use crate::error::Result;
use crate::group::Group;
use crate::refine::Refiner;
use crate::solution::{Goal, Solution};

/// The solution of a connected graph, if every vertex has two neighbours.
pub(crate) fn solve_cycle(refiner: &Refiner, goal: Goal) -> Result<Option<Solution>> {
    let (graph, partition, n) = (refiner.graph, refiner.partition(), refiner.graph.n);
    if partition.cells().any(|cell| graph.degree(partition.members(cell)[0]) != 2) {
        return Ok(None);
    }
    // The sort of the step from `v` to a neighbour other than `avoided`, and that neighbour.
    let least_step = |v: u32, avoided: u32| {
        let mut least = ((u32::MAX, 0, 0), v);
        graph.for_each_link(v, |u, kind| {
            if u != avoided {
                least = least.min(((partition.cell_of(v), partition.cell_of(u), kind), u));
            }
        });
        least
    };
    let start = partition.members(0).iter().fold(u32::MAX, |least, &v| least.min(v));
    let (sort, second) = least_step(start, start);
    let mut walk = vec![start, second];
    while let [.., before, v] = walk[..]
        && walk.len() < n
    {
        refiner.context.meter.spend(size_of::<u64>())?;
        let mut next = before;
        graph.for_each_link(v, |u, _| next ^= u);
        walk.push(next);
    }

    let mut group = Group::default();
    if goal.group {
        let mut add = |image: &dyn Fn(usize) -> usize| {
            let wrapped = |index| if index < n { index } else { index - n };
            let moves = (0..n).map(|index| [walk[index], walk[wrapped(image(index))]]);
            group.add(n, moves.filter(|[v, to]| v != to))
        };
        let mirror = (0..n).find(|&index| least_step(walk[index], walk[(index + 1) % n]).0 == sort);
        if let Some(axis) = mirror {
            add(&|index| axis + n - index)?;
        }
        let turn = (1..n).find(|&index| least_step(walk[index], walk[index - 1]).0 == sort);
        if let Some(turn) = turn {
            add(&|index| index + turn)?;
        }
        group.order.multiply(1 + usize::from(mirror.is_some()));
        group.order.multiply(turn.map_or(1, |turn| n / turn));
    }
    let mut layout = Layout::new(partition);
    walk.iter().for_each(|&v| layout.place(v));
    Ok(Some(Solution { order: layout.into_order(), group }))
}
