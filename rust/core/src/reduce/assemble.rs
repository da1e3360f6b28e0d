//! What the reductions that contract a graph share: building the smaller one, and laying out an
//! order of the larger.

use crate::error::Result;
use crate::graph::structure::{Links, Lists, Structure};
use crate::group::Group;
use crate::limits::{Meter, ensure_memory};
use crate::ragged::Ragged;
use crate::refine::Partition;
use crate::solution::{Goal, Solution};

/// Marks a vertex that has no number in the smaller graph.
pub(super) const LEFT_OUT: u32 = u32::MAX;

/// Each key's rank, and the distinct keys in order.
pub(super) fn ranks<K: Ord + Copy>(keys: &[K]) -> (Vec<u32>, Vec<K>) {
    let mut distinct = keys.to_vec();
    distinct.dedup();
    distinct.sort_unstable();
    distinct.dedup();
    (
        keys.iter().map(|key| distinct.partition_point(|other| other < key) as u32).collect(),
        distinct,
    )
}

/// A graph from lists whose kinds may have gaps, and the kinds that it uses, in order.
pub(super) fn assemble(
    mut lists: Lists,
    reverse: &[u32],
    classes: Vec<u32>,
) -> Result<(Structure, Vec<u32>)> {
    let link_count = lists.targets.len();
    let mut used = vec![0; usize::from(link_count > 0)];
    if !lists.kinds.is_empty() {
        (lists.kinds, used) = ranks(&lists.kinds);
    }
    if used.len() <= 1 {
        lists.kinds = Vec::new();
    }
    let rank = |&kind: &u32| used.partition_point(|&other| other < reverse[kind as usize]) as u32;
    let (n, reverse) = (classes.len(), used.iter().map(rank).collect());
    let graph = Structure { n, classes, reverse, links: Links::Lists(lists), link_count };
    Ok((graph.into_preferred_storage()?, used))
}

/// The links among `vertices`. `local` is [`LEFT_OUT`] everywhere, before and after.
pub(super) fn induced(
    graph: &Structure,
    vertices: &[u32],
    local: &mut [u32],
    meter: &Meter,
) -> Result<Lists> {
    ensure_memory(4 * size_of::<u32>() * vertices.len() * (1 + graph.mean_degree()))?;
    (0..).zip(vertices).for_each(|(index, &v)| local[v as usize] = index);
    let mut lists = Lists { offsets: vec![0], ..Lists::default() };
    let kinded = graph.kind_count() > 1;
    for &v in vertices {
        meter.spend(1 + graph.mean_degree())?;
        graph.for_each_link(v, |u, kind| {
            if local[u as usize] != LEFT_OUT {
                lists.targets.push(local[u as usize]);
                lists.kinds.extend(kinded.then_some(kind));
            }
        });
        lists.offsets.push(lists.targets.len() as u32);
    }
    vertices.iter().for_each(|&v| local[v as usize] = LEFT_OUT);
    Ok(lists)
}

/// An order that fills each cell with its vertices as they come.
pub(super) struct Layout<'p> {
    partition: &'p Partition,
    filled: Vec<u32>,
    order: Vec<u32>,
}

impl<'p> Layout<'p> {
    pub fn new(partition: &'p Partition) -> Self {
        let n = partition.order().len();
        Self { partition, filled: vec![0; n], order: vec![0; n] }
    }

    #[inline]
    pub fn place(&mut self, v: u32) {
        let cell = self.partition.cell_of(v) as usize;
        self.order[cell + self.filled[cell] as usize] = v;
        self.filled[cell] += 1;
    }

    pub fn into_order(self) -> Vec<u32> {
        self.order
    }
}

/// For each vertex of a smaller graph, the vertices that it stands for, itself first. The fibres of
/// two vertices of one class correspond position by position.
pub(super) type Fibers = Ragged;

/// The vertices of the larger graph that the smaller one keeps.
pub(super) fn heads(fibers: &Fibers) -> Vec<u32> {
    fibers.iter().map(|fiber| fiber[0]).collect()
}

/// Extends the smaller graph's solution. `group` is the group that acts within the fibres.
pub(super) fn lift_through(
    fibers: &Fibers,
    solved: &Solution,
    mut group: Group,
    partition: &Partition,
    goal: Goal,
    meter: &Meter,
) -> Result<Solution> {
    let mut layout = Layout::new(partition);
    solved.order.iter().flat_map(|&v| fibers.get(v)).for_each(|&v| layout.place(v));
    if goal.group {
        for moves in solved.group.generators() {
            let pairs = moves.iter().map(|pair| pair.map(|v| fibers.get(v)));
            let count = pairs.clone().map(|[from, _]| from.len()).sum();
            meter.spend(count)?;
            let lifted = pairs.flat_map(|[from, to]| from.iter().zip(to));
            group.add(count, lifted.map(|(&u, &v)| [u, v]))?;
        }
        group.order.multiply_by(&solved.group.order);
    }
    Ok(Solution { order: layout.into_order(), group })
}
