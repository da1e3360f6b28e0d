//! The links of large cells, as rows of bits that a labelling of other cells puts in order.

use std::ops::Range;

use super::cells::Cells;
use super::perm::{self, POINTS, Perm, Points};
use crate::bits::{self, WORD};
use crate::context::refill;
use crate::error::Result;
use crate::limits::Meter;
use crate::ragged::reserve;
use crate::scheme::small_cells::MAX_CELL;

/// A place in a large cell fits in this many bits.
const PLACE_BITS: usize = MAX_CELL.ilog2() as usize;
/// Up to this many rows are sorted by counting the smaller ones, which takes no branches.
const FEW_ROWS: usize = 16;

/// The links of one kind from a large cell into another cell, or itself, unless they are uniform.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub far: u32,
    kind: u32,
    degree: u32,
    /// Where its entries begin: for each vertex, a set of points or `degree` places.
    at: usize,
}

#[derive(Clone, Default)]
struct LargeCell {
    slots: Range<u32>,
    is_read: bool,
    ranks_at: usize,
}

pub(super) struct Rows<'a> {
    pub cells: &'a Cells<'a>,
    large: Vec<LargeCell>,
    slots: Vec<Slot>,
    entries: Vec<u16>,
    /// For each vertex of each live cell, its position in the cell when that was last ranked.
    ranks: Vec<u16>,
    first_slot: Vec<u32>,
    filled: Vec<u32>,
    /// The unsorted rows of the last `sort`, and for each of its slots the label that they show.
    words: Vec<u64>,
    written: Vec<(u32, Option<Perm>)>,
    numbered: Vec<u64>,
    /// The places of the vertices in the order of the last `sort`.
    sorted: Vec<u16>,
}

impl<'a> Rows<'a> {
    /// Finds the slots, from one vertex of each cell.
    pub fn new(cells: &'a Cells<'a>, meter: &Meter) -> Result<Self> {
        let (mut large, mut slots, mut links) = (Vec::new(), Vec::new(), Vec::new());
        let mut live_vertices = 0;
        for cell in cells.large() {
            links.clear();
            cells.for_each_link(cells.members(cell)[0], |_, far, _, kind| {
                if far as usize != cells.small_count {
                    links.push((far, kind));
                }
            });
            meter.spend(1 + links.len())?;
            links.sort_unstable();
            reserve(&mut slots, links.len())?;
            let start = slots.len() as u32;
            for run in links.chunk_by(|a, b| a == b) {
                let ((far, kind), degree) = (run[0], run.len() as u32);
                if degree < cells.get(far).size - u32::from(far == cell) {
                    slots.push(Slot { far, kind, degree, at: 0 });
                }
            }
            let own = start..slots.len() as u32;
            let ranks_at = live_vertices;
            live_vertices += if own.is_empty() { 0 } else { cells.get(cell).size as usize };
            large.push(LargeCell { slots: own, is_read: false, ranks_at });
        }
        Ok(Self {
            cells,
            first_slot: vec![0; if slots.is_empty() { 0 } else { cells.all.len() }],
            large,
            slots,
            entries: Vec::new(),
            ranks: vec![0; live_vertices],
            filled: Vec::new(),
            words: Vec::new(),
            written: Vec::new(),
            numbered: Vec::new(),
            sorted: Vec::new(),
        })
    }

    #[inline]
    fn index(&self, cell: u32) -> usize {
        (cell - self.cells.large().start) as usize
    }

    /// The numbers of a cell's slots, by far cell and kind. A dead cell has none.
    #[inline]
    pub fn slots(&self, cell: u32) -> Range<u32> {
        self.large[self.index(cell)].slots.clone()
    }

    #[inline]
    pub fn far(&self, slot: u32) -> u32 {
        self.slots[slot as usize].far
    }

    /// Reads the links of all vertices of a cell, if that has not been done.
    pub fn read(&mut self, cell: u32, meter: &Meter) -> Result<()> {
        let (cells, index) = (self.cells, self.index(cell));
        if std::mem::replace(&mut self.large[index].is_read, true) {
            return Ok(());
        }
        let Range { start, end } = self.slots(cell);
        let (slots, members) = (&mut self.slots[start as usize..end as usize], cells.members(cell));
        let mut length = self.entries.len();
        for (nth, slot) in slots.iter_mut().enumerate().rev() {
            self.first_slot[slot.far as usize] = nth as u32;
            slot.at = length;
            length +=
                members.len() * if cells.is_small(slot.far) { 1 } else { slot.degree as usize };
        }
        let more = length - self.entries.len();
        reserve(&mut self.entries, more)?;
        self.entries.resize(length, 0);
        refill(&mut self.filled, slots.len(), 0);
        meter.spend(members.len() * cells.graph.degree(members[0]))?;
        for (place, &v) in members.iter().enumerate() {
            cells.for_each_link(v, |u, far, point, kind| {
                let mut nth = self.first_slot[far as usize] as usize;
                // An entry left over from another cell names no slot for this far cell.
                if slots.get(nth).is_none_or(|slot| slot.far != far) {
                    return;
                }
                if slots[nth].kind != kind {
                    nth = slots.partition_point(|slot| (slot.far, slot.kind) < (far, kind));
                }
                if cells.is_small(far) {
                    self.entries[slots[nth].at + place] |= 1 << point;
                } else {
                    self.entries[slots[nth].at + self.filled[nth] as usize] =
                        cells.place_in_large(u);
                    self.filled[nth] += 1;
                }
            });
        }
        Ok(())
    }

    #[inline]
    fn bits(&self, slot: u32) -> usize {
        (self.cells.get(self.far(slot)).size as usize).next_multiple_of(POINTS)
    }

    /// Appends a cell's rows in some of its slots to `out`, sorted. Small cells are labelled by
    /// `labeling`, and large ones by their ranks.
    #[inline]
    pub fn sort(
        &mut self,
        cell: u32,
        slots: &[u32],
        labeling: impl Fn(u32) -> Perm,
        out: &mut Vec<u64>,
    ) {
        let size = self.cells.get(cell).size as usize;
        let bits = PLACE_BITS + slots.iter().map(|&slot| self.bits(slot)).sum::<usize>();
        let width = bits::words_for(bits);
        let mut words = std::mem::take(&mut self.words);
        // Along an orbit, one call differs from the last in few labels.
        if slots.is_empty() || !self.written.iter().map(|written| &written.0).eq(slots) {
            refill(&mut words, size * width, 0);
            self.written.clear();
            self.written.extend(slots.iter().map(|&slot| (slot, None)));
        }
        let (mut offset, mut is_reusable) = (0, true);
        for (index, &slot) in slots.iter().enumerate() {
            let Slot { far, degree, at, .. } = self.slots[slot as usize];
            if self.cells.is_small(far) {
                let labeling = labeling(far);
                if self.written[index].1.replace(labeling) != Some(labeling) {
                    let others = !(((1 << POINTS) - 1) << (offset % WORD));
                    for (place, &points) in self.entries[at..][..size].iter().enumerate() {
                        let image = u64::from(perm::image_of_set(labeling, points as Points));
                        let word = &mut words[place * width + offset / WORD];
                        *word = *word & others | image << (offset % WORD);
                    }
                }
            } else {
                is_reusable = false;
                let (ranks, lists) = (self.ranks(far), self.entries[at..].chunks(degree as usize));
                for (row, places) in words.chunks_mut(width).zip(lists) {
                    for &place in places {
                        bits::insert(row, offset as u32 + u32::from(ranks[place as usize]));
                    }
                }
            }
            offset += self.bits(slot);
        }
        self.sorted.clear();
        if width == 1 {
            self.numbered.clear();
            self.numbered
                .extend(words.iter().zip(0..).map(|(row, place)| row << PLACE_BITS | place));
            let start = out.len();
            append_sorted(&self.numbered, out);
            self.sorted.extend(out[start..].iter().map(|&row| row as u16 % (1 << PLACE_BITS)));
            out[start..].iter_mut().for_each(|row| *row >>= PLACE_BITS);
        } else {
            let row = |place: u16| &words[place as usize * width..][..width];
            self.sorted.extend(0..size as u16);
            self.sorted.sort_by_key(|&place| row(place));
            self.sorted.iter().for_each(|&place| out.extend_from_slice(row(place)));
        }
        self.words = words;
        if !is_reusable {
            self.written.clear();
        }
    }

    /// Makes the order of the last `sort`, which was of this cell, its ranks.
    #[inline]
    pub fn rank(&mut self, cell: u32) {
        let at = self.large[self.index(cell)].ranks_at;
        let ranks = &mut self.ranks[at..];
        self.sorted.iter().zip(0..).for_each(|(&place, rank)| ranks[place as usize] = rank);
    }

    pub fn set_ranks(&mut self, cell: u32, ranks: &[u32]) {
        let at = self.large[self.index(cell)].ranks_at;
        self.ranks[at..].iter_mut().zip(ranks).for_each(|(own, &rank)| *own = rank as u16);
    }

    #[inline]
    pub fn ranks(&self, cell: u32) -> &[u16] {
        &self.ranks[self.large[self.index(cell)].ranks_at..][..self.cells.get(cell).size as usize]
    }

    /// The neighbours in the last `sort` whose rows are equal, given what it appended. Each pair
    /// comes with the length that its run has reached.
    pub fn ties(&self, cell: u32, rows: &[u64]) -> impl Iterator<Item = ([u32; 2], usize)> {
        let members = self.cells.members(cell);
        let rows = rows.chunks(rows.len() / members.len());
        let mut run = 1;
        rows.clone().zip(rows.skip(1)).zip(self.sorted.windows(2)).filter_map(
            move |((a, b), places)| {
                run = if a.iter().eq(b) { run + 1 } else { 1 };
                (run > 1).then(|| ([members[places[0] as usize], members[places[1] as usize]], run))
            },
        )
    }
}

/// The numbers must all differ.
#[inline]
fn append_sorted(numbers: &[u64], out: &mut Vec<u64>) {
    let start = out.len();
    out.extend_from_slice(numbers);
    let out = &mut out[start..];
    if numbers.len() > FEW_ROWS {
        return out.sort_unstable();
    }
    for &number in numbers {
        out[numbers.iter().filter(|&&other| other < number).count()] = number;
    }
}
