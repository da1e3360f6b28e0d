//! The cells of two or more vertices, numbered so that a link's far end takes one look-up.

use std::ops::Range;

use super::perm::POINTS;
use crate::graph::structure::{Links, Structure};
use crate::refine::{Partition, sort_few};

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub start: u32,
    pub size: u32,
}

impl Cell {
    #[inline]
    pub fn positions(self) -> Range<usize> {
        self.start as usize..(self.start + self.size) as usize
    }
}

/// The small cells come first, then one number for all singletons, then the large cells.
pub(super) struct Cells<'a> {
    pub graph: &'a Structure,
    pub partition: &'a Partition,
    pub all: Vec<Cell>,
    pub small_count: usize,
    /// The partition's order with each cell sorted, so that no result depends on its history.
    pub order: Vec<u32>,
    /// For each vertex, its cell's number times `POINTS`, plus its place in the cell if that is small.
    points: Vec<u32>,
    /// By vertex of a large cell, its place there.
    places: Vec<u16>,
}

impl<'a> Cells<'a> {
    pub fn new(graph: &'a Structure, partition: &'a Partition) -> Self {
        let mut all = Vec::with_capacity(partition.non_singleton_count() / 2 + 1);
        let mut large = Vec::new();
        let cell = |start| Cell { start, size: partition.size(start) as u32 };
        let mut add = |cell: Cell| {
            if cell.size as usize <= POINTS { all.push(cell) } else { large.push(cell) }
        };
        // Unless some cells have been retired, every non-singleton cell is open.
        let open: usize = partition.open_cells().map(|start| partition.size(start)).sum();
        if open == partition.non_singleton_count() {
            partition.open_cells().map(cell).for_each(&mut add);
        } else {
            partition.cells().map(cell).filter(|cell| cell.size > 1).for_each(&mut add);
        }
        let small_count = all.len();
        all.push(Cell { start: 0, size: 0 });
        all.append(&mut large);
        let mut points = vec![(small_count * POINTS) as u32; graph.n];
        let mut order = partition.order().to_vec();
        for (cell, first) in all[..small_count].iter().zip((0..).step_by(POINTS)) {
            let members = &mut order[cell.positions()];
            sort_few(members);
            members.iter().zip(first..).for_each(|(&v, point)| points[v as usize] = point);
        }
        let mut places = vec![0; if all.len() > small_count + 1 { graph.n } else { 0 }];
        for (index, cell) in all.iter().enumerate().skip(small_count) {
            let members = &mut order[cell.positions()];
            members.sort_unstable();
            for (place, &v) in members.iter().enumerate() {
                (points[v as usize], places[v as usize]) = ((index * POINTS) as u32, place as u16);
            }
        }
        Self { graph, partition, all, small_count, order, points, places }
    }

    pub fn small(&self) -> &[Cell] {
        &self.all[..self.small_count]
    }

    /// The numbers of the large cells.
    pub fn large(&self) -> Range<u32> {
        self.small_count as u32 + 1..self.all.len() as u32
    }

    #[inline]
    pub fn is_small(&self, cell: u32) -> bool {
        (cell as usize) < self.small_count
    }

    #[inline]
    pub fn get(&self, cell: u32) -> Cell {
        self.all[cell as usize]
    }

    #[inline]
    pub fn members(&self, cell: u32) -> &[u32] {
        &self.order[self.get(cell).positions()]
    }

    /// For a vertex of a large cell that is live, and so not too large.
    #[inline]
    pub fn place_in_large(&self, v: u32) -> u16 {
        self.places[v as usize]
    }

    /// Calls `visit(neighbor, its cell, its point, kind)`. Singletons may be left out.
    #[inline(always)]
    pub fn for_each_link(&self, v: u32, mut visit: impl FnMut(u32, u32, u32, u32)) {
        let points = &self.points[..];
        let mut locate = |u: u32, kind| {
            let point = points[u as usize];
            visit(u, point / POINTS as u32, point % POINTS as u32, kind);
        };
        match &self.graph.links {
            Links::Lists(lists) if lists.kinds.is_empty() => {
                for &u in lists.neighbors(v) {
                    locate(u, 0);
                }
            }
            _ => self.graph.for_each_link_into(v, self.partition.non_singletons(), locate),
        }
    }
}
