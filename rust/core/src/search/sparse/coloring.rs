//! Colour refinement on hashes, with no order among the cells or within them.
//!
//! A vertex whose colour changes tells its neighbours the difference, and they are split by what
//! they have heard. Every colour is a function of the unlabelled graph and of the vertices that
//! were individualised, so unequal colours prove a difference. Equal ones prove nothing.

use std::mem::{replace, take};

use super::primal::{Link, Primal};
use super::table::Table;
use crate::error::Result;
use crate::limits::Meter;
use crate::random::scramble;

const NONE: u32 = u32::MAX;
/// The cell of the vertices that take no part.
const FIXED: u32 = 0;
/// Any key but 0 keeps a vertex off the list of those that were reached.
const DEAF: u64 = 1;
/// What a vertex costs beside its links.
const VERTEX_WORK: usize = 4;
const MAX_PASSES_PER_DESCENT: usize = 16;
/// Vertices between two looks at the meter.
const STRIDE: usize = 256;

#[derive(Clone, Copy)]
struct Cell {
    color: u64,
    size: u32,
    /// While it is being split, one of its fragments.
    fragment: u32,
}

/// The vertices of one cell that have heard the same.
#[derive(Clone, Copy)]
struct Fragment {
    color: u64,
    cell: u32,
    size: u32,
}

/// A point's step from one cell to a newer one.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub vertex: u32,
    pub from: u32,
    difference: u64,
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    moves: usize,
    cells: usize,
}

/// What the vertices have heard in this round.
#[derive(Default)]
struct Inbox {
    keys: Vec<u64>,
    reached: Vec<u32>,
    reached_count: usize,
}

impl Inbox {
    /// Tells the neighbours of a point, and returns the work.
    #[inline(always)]
    fn tell(&mut self, links: &[Link], news: u64) -> usize {
        // Each is written down before it is known to be new, which saves a branch.
        if self.reached.len() <= self.reached_count + links.len() {
            self.reached.resize(2 * (self.reached_count + links.len()) + 1, 0);
        }
        let (keys, reached) = (&mut self.keys[..], &mut self.reached[..]);
        let mut count = self.reached_count;
        for &Link { target, weight } in links {
            let key = &mut keys[target as usize];
            reached[count] = target;
            count += usize::from(*key == 0);
            *key = key.wrapping_add(news.wrapping_mul(weight.into()));
        }
        self.reached_count = count;
        VERTEX_WORK + links.len()
    }
}

pub(super) struct Coloring<'a> {
    graph: &'a Primal,
    meter: &'a Meter<'a>,
    cell_of: Vec<u32>,
    cells: Vec<Cell>,
    /// There are so many cells when each point has its own.
    discrete_cells: usize,
    moves: Vec<Move>,
    /// So many of the moves have been told to the neighbours.
    told: usize,
    inbox: Inbox,
    fragments: Vec<Fragment>,
    /// The points of this round, each with its fragment.
    sorted: Vec<[u32; 2]>,
    table: Table,
    /// The links and vertices visited so far.
    pub work: usize,
}

impl<'a> Coloring<'a> {
    /// No point takes part at first.
    pub fn new(graph: &'a Primal, meter: &'a Meter<'a>) -> Self {
        Self {
            graph,
            meter,
            cell_of: vec![FIXED; graph.len()],
            cells: vec![Cell { color: 0, size: 1, fragment: NONE }],
            discrete_cells: 1,
            moves: Vec::new(),
            told: 0,
            inbox: Inbox { keys: vec![DEAF; graph.len()], ..Inbox::default() },
            fragments: Vec::new(),
            sorted: Vec::new(),
            table: Table::default(),
            work: 0,
        }
    }

    /// Puts all points in one cell, and splits that by their colours and then until nothing changes,
    /// unless that takes too long.
    pub fn refined(graph: &'a Primal, meter: &'a Meter<'a>) -> Result<Option<Self>> {
        let mut coloring = Self::new(graph, meter);
        let cell = coloring.add_cell();
        for (point, &color) in (0..).zip(&graph.colors) {
            coloring.place(point, cell);
            coloring.whisper(point, color);
        }
        let budget = coloring.budget();
        let is_stable = coloring.refine(|_, work| work < budget)?;
        coloring.moves.clear();
        coloring.told = 0;
        Ok(is_stable.then_some(coloring))
    }

    /// A cell that is empty as yet.
    pub fn add_cell(&mut self) -> u32 {
        self.cells.push(Cell { color: 0, size: 0, fragment: NONE });
        self.cells.len() as u32 - 1
    }

    /// Lets a point take part.
    #[inline]
    pub fn place(&mut self, v: u32, cell: u32) {
        (self.cell_of[v as usize], self.inbox.keys[v as usize]) = (cell, 0);
        self.cells[cell as usize].size += 1;
        self.discrete_cells += 1;
    }

    /// Makes the next round split the point's cell by `key` too.
    #[inline]
    pub fn whisper(&mut self, v: u32, key: u64) {
        self.inbox.keys[v as usize] = key;
        self.inbox.reached.truncate(self.inbox.reached_count);
        self.inbox.reached.push(v);
        self.inbox.reached_count += 1;
    }

    /// Makes the next round tell the neighbours that the point's colour has changed by `difference`.
    pub fn announce(&mut self, vertex: u32, difference: u64) {
        self.moves.push(Move { vertex, from: FIXED, difference });
    }

    #[inline]
    pub fn cell_of(&self, v: u32) -> u32 {
        self.cell_of[v as usize]
    }

    pub fn points(&self) -> std::ops::Range<u32> {
        0..self.graph.len() as u32
    }

    /// The work of one pass over the graph.
    pub fn pass(&self) -> usize {
        VERTEX_WORK * self.graph.len() + self.graph.link_count()
    }

    /// The work at which a descent that starts now is given up.
    pub fn budget(&self) -> usize {
        self.work + MAX_PASSES_PER_DESCENT * self.pass()
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    pub fn size(&self, cell: u32) -> usize {
        self.cells[cell as usize].size as usize
    }

    #[inline]
    pub fn color(&self, cell: u32) -> u64 {
        self.cells[cell as usize].color
    }

    #[inline]
    pub fn color_of(&self, v: u32) -> u64 {
        self.color(self.cell_of(v))
    }

    #[inline]
    pub fn is_single(&self, v: u32) -> bool {
        self.size(self.cell_of(v)) == 1
    }

    pub fn is_discrete(&self) -> bool {
        self.cells.len() == self.discrete_cells
    }

    pub fn mark(&self) -> Mark {
        Mark { moves: self.moves.len(), cells: self.cells.len() }
    }

    pub fn moves_since(&self, mark: Mark) -> &[Move] {
        &self.moves[mark.moves..]
    }

    pub fn undo(&mut self, mark: Mark) {
        for &Move { vertex, from, .. } in self.moves[mark.moves..].iter().rev() {
            self.cell_of[vertex as usize] = from;
            self.inbox.keys[vertex as usize] = if from == FIXED { DEAF } else { 0 };
            self.cells[from as usize].size += 1;
            self.discrete_cells -= usize::from(from == FIXED);
        }
        self.cells[FIXED as usize].size = 1;
        self.moves.truncate(mark.moves);
        self.cells.truncate(mark.cells);
        self.told = mark.moves;
    }

    /// Gives a point a cell of its own. [`Self::refine`] must follow.
    pub fn individualize(&mut self, vertex: u32) {
        let from = replace(&mut self.cell_of[vertex as usize], self.cells.len() as u32);
        let cell = &mut self.cells[from as usize];
        let color = scramble(cell.color.wrapping_add(cell.size.into()));
        cell.size -= 1;
        self.moves.push(Move { vertex, from, difference: color.wrapping_sub(cell.color) });
        self.cells.push(Cell { color, size: 1, fragment: NONE });
        self.inbox.keys[vertex as usize] = DEAF;
    }

    /// Refines until nothing changes. `goes_on` gets a hash of each round and the work so far; if it
    /// says no, the result is false and the colouring is good for nothing but [`Self::undo`].
    pub fn refine(&mut self, mut goes_on: impl FnMut(u64, usize) -> bool) -> Result<bool> {
        while self.inbox.reached_count > 0 || (self.told < self.moves.len() && !self.is_discrete())
        {
            self.tell_neighbors()?;
            let hash = self.split()?;
            if !goes_on(hash, self.work) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn tell_neighbors(&mut self) -> Result<()> {
        let Self { graph, inbox, meter, .. } = self;
        let mut work = 0;
        for moves in self.moves[replace(&mut self.told, self.moves.len())..].chunks(STRIDE) {
            let spent = moves.iter().map(|m| inbox.tell(graph.links(m.vertex), m.difference)).sum();
            work += spent;
            meter.spend(spent)?;
        }
        self.work += work;
        Ok(())
    }

    /// Splits the cells by what their points have heard, and returns a hash of the fragments.
    fn split(&mut self) -> Result<u64> {
        self.sort_into_fragments()?;
        let Self { cells, fragments, .. } = self;
        // Those that heard nothing keep the cell. If there are none, the largest fragment does.
        for (index, fragment) in (0..).zip(&*fragments) {
            let cell = &mut cells[fragment.cell as usize];
            let rival = fragments[cell.fragment as usize];
            if cell.size == 0 && (fragment.size, fragment.color) > (rival.size, rival.color) {
                cell.fragment = index;
            }
        }
        let (mut hash, known) = (0u64, cells.len());
        for (index, fragment) in (0..).zip(fragments.iter_mut()) {
            let Fragment { color, size, .. } = *fragment;
            hash = hash.wrapping_add(color.wrapping_mul(size.into()));
            let cell = &mut cells[fragment.cell as usize];
            if cell.fragment == index {
                cell.fragment = NONE;
                if cell.size == 0 {
                    cell.size = size;
                    continue;
                }
            }
            fragment.cell = cells.len() as u32;
            cells.push(Cell { color, size, fragment: NONE });
        }
        for &[vertex, fragment] in self.sorted.iter().filter(|_| cells.len() > known) {
            let Fragment { color, cell, size } = fragments[fragment as usize];
            let from = replace(&mut self.cell_of[vertex as usize], cell);
            if from != cell {
                let difference = color.wrapping_sub(cells[from as usize].color);
                self.moves.push(Move { vertex, from, difference });
                self.inbox.keys[vertex as usize] = if size == 1 { DEAF } else { 0 };
            }
        }
        Ok(hash)
    }

    /// Takes the points that were reached out of their cells' sizes.
    fn sort_into_fragments(&mut self) -> Result<()> {
        let Self { inbox, cells, fragments, sorted, table, .. } = self;
        let reached = &inbox.reached[..take(&mut inbox.reached_count)];
        self.work += reached.len();
        fragments.clear();
        sorted.clear();
        let mut has_table = false;
        for some in reached.chunks(STRIDE) {
            self.meter.spend(VERTEX_WORK * some.len())?;
            for &v in some {
                let (key, from) = (take(&mut inbox.keys[v as usize]), self.cell_of[v as usize]);
                let cell = &mut cells[from as usize];
                if key == 0 || (cell.size == 1 && cell.fragment == NONE) {
                    continue;
                }
                let (color, fresh) = (scramble(cell.color ^ key), fragments.len() as u32);
                // Most cells have one fragment, which needs no table.
                let index = match fragments.get(cell.fragment as usize) {
                    None => {
                        cell.fragment = fresh;
                        fresh
                    }
                    Some(first) if first.color == color => cell.fragment,
                    Some(_) => {
                        if !replace(&mut has_table, true) {
                            table.reset(reached.len());
                        }
                        let is_meant = |index: u32| {
                            let other = fragments[index as usize];
                            (other.cell, other.color) == (from, color)
                        };
                        table.get_or_insert(color, fresh, is_meant)
                    }
                };
                if index == fresh {
                    fragments.push(Fragment { color, cell: from, size: 0 });
                }
                fragments[index as usize].size += 1;
                cell.size -= 1;
                sorted.push([v, index]);
            }
        }
        Ok(())
    }
}
