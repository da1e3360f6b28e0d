//! The target vertices that each pattern vertex can still take, with the reasons, and a way back.

use std::ops::Range;

use crate::memory::reserve;
use conauto_core::Error;

use super::sets::{Block, WORD, intersect};

/// A failing set: the depths of the choices that together rule something out.
///
/// All depths from 63 on share the last bit, which only makes the set larger.
pub type Blame = u64;
pub const EVERY_CHOICE: Blame = Blame::MAX;

pub fn choice_at(depth: usize) -> Blame {
    1 << depth.min(Blame::BITS as usize - 1)
}

/// The members of some blocks that lie in `low..high`. Those that are taken are not removed.
#[derive(Clone, Copy)]
pub struct Domain {
    start: usize,
    end: usize,
    pub low: u32,
    high: u32,
    /// The number of free members when they were last counted, so no fewer than there are.
    pub size: u32,
    /// Whether it has been cut down to the row of an image.
    pub is_narrowed: bool,
    blame: Blame,
}

/// A state to go back to.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    top: usize,
    trail: usize,
    near_trail: usize,
}

#[derive(Clone, Default)]
pub struct Domains {
    current: Vec<Domain>,
    /// Where in `blocks` each vertex's candidates are: its domain before any choice.
    candidates: Vec<Range<usize>>,
    /// A stack of sets up to `top`, and room for more.
    blocks: Vec<Block>,
    top: usize,
    trail: Vec<(u32, Domain)>,
    /// The images, and the depth at which each was taken.
    taken: Vec<u64>,
    depths: Vec<u8>,
    /// In an induced search, the images' neighbours. They leave a domain when it is first narrowed,
    /// since until then it may be as large as the target.
    near: Vec<u64>,
    near_trail: Vec<Block>,
    /// Blocks that were read since the meter was last told.
    pub work: usize,
}

impl Domains {
    /// Starts afresh, with no pattern vertex and a target of `n`.
    pub fn reset(&mut self, n: usize) {
        for words in [&mut self.taken, &mut self.near] {
            words.clear();
            words.resize(n.div_ceil(WORD as usize), 0);
        }
        self.depths.resize(n, 0);
        self.current.clear();
        self.candidates.clear();
        self.trail.clear();
        self.near_trail.clear();
        self.top = 0;
    }

    /// Adds the next pattern vertex, whose candidates are some increasing ranges.
    pub fn push(&mut self, ranges: impl Iterator<Item = Range<u32>>) -> Result<(), Error> {
        let (start, mut size) = (self.top, 0);
        for range in ranges.filter(|range| !range.is_empty()) {
            size += range.len() as u32;
            for index in range.start / WORD..range.end.div_ceil(WORD) {
                let block = Block { index, bits: u64::MAX }.within(range.start, range.end);
                self.make_room(1)?;
                match self.blocks[start..self.top].last_mut() {
                    Some(last) if last.index == index => last.bits |= block.bits,
                    _ => (self.blocks[self.top], self.top) = (block, self.top + 1),
                }
            }
        }
        let (end, low, high) = (self.top, 0, u32::MAX);
        self.current.push(Domain { start, end, low, high, size, is_narrowed: false, blame: 0 });
        self.candidates.push(start..end);
        self.work += end - start;
        Ok(())
    }

    #[inline]
    fn make_room(&mut self, blocks: usize) -> Result<(), Error> {
        if self.top + blocks > self.blocks.len() {
            reserve(&mut self.blocks, blocks)?;
            self.blocks.resize(self.top + blocks, Block::default());
        }
        Ok(())
    }

    #[inline]
    pub fn get(&self, u: u32) -> &Domain {
        &self.current[u as usize]
    }

    pub fn candidates(&self, u: u32) -> &[Block] {
        &self.blocks[self.candidates[u as usize].clone()]
    }

    /// Candidates that are in no embedding may be removed at any depth of the search.
    pub fn candidates_mut(&mut self, u: u32) -> &mut [Block] {
        &mut self.blocks[self.candidates[u as usize].clone()]
    }

    /// The domain's blocks, before [`free`](Self::free) is applied.
    #[inline]
    pub fn blocks(&self, u: u32) -> &[Block] {
        &self.blocks[self.get(u).start..self.get(u).end]
    }

    /// The members of one of its blocks that `u` can take now.
    #[inline]
    pub fn free(&self, u: u32, block: Block) -> Block {
        let domain = self.get(u);
        let block = block.within(domain.low, domain.high).without(&self.taken);
        if domain.is_narrowed { block } else { block.without(&self.near) }
    }

    #[inline]
    pub fn free_blocks(&self, u: u32) -> impl Iterator<Item = Block> {
        self.blocks(u).iter().map(move |&block| self.free(u, block))
    }

    #[inline(always)]
    pub fn count(&self, u: u32) -> u32 {
        // A loop, since `sum` is not always inlined, and would then count bits the slow way.
        let mut count = 0;
        for &block in self.blocks(u) {
            count += self.free(u, block).bits.count_ones();
        }
        count
    }

    /// The choices that keep `u` from the candidates that are not free.
    pub fn blame(&self, u: u32) -> Blame {
        let domain = self.get(u);
        if !domain.is_narrowed && !self.near_trail.is_empty() {
            return EVERY_CHOICE;
        }
        let blocks = self.blocks(u).iter().map(|block| block.within(domain.low, domain.high));
        let taken = blocks.flat_map(|block| block.among(&self.taken).members());
        taken.fold(domain.blame, |blame, v| blame | choice_at(self.depths[v as usize].into()))
    }

    /// The domain of `u`, for a change that [`undo`](Self::undo) takes back.
    #[inline]
    fn change(&mut self, u: u32, blame: Blame) -> &mut Domain {
        let domain = &mut self.current[u as usize];
        self.trail.push((u, *domain));
        domain.blame |= blame;
        domain
    }

    /// Keeps the members in `low..high`.
    #[inline]
    pub fn bound(&mut self, u: u32, low: u32, high: u32, blame: Blame) {
        if low > self.get(u).low || high < self.get(u).high {
            let domain = self.change(u, blame);
            (domain.low, domain.high) = (domain.low.max(low), domain.high.min(high));
        }
    }

    /// Brings the size up to date, and returns it.
    #[inline(always)]
    pub fn recount(&mut self, u: u32) -> u32 {
        let size = self.count(u);
        self.work += self.blocks(u).len();
        if size != self.get(u).size {
            self.change(u, 0).size = size;
        }
        size
    }

    /// Keeps the members of `row`, and returns how many are free.
    #[inline(always)]
    pub fn narrow(&mut self, u: u32, row: &[Block], mut blame: Blame) -> Result<u32, Error> {
        let Domain { start, end, low, high, is_narrowed, .. } = *self.get(u);
        let most = row.len().min(end - start);
        self.make_room(most)?;
        let (old, new) = self.blocks.split_at_mut(self.top);
        let avoids_near = !is_narrowed && !self.near_trail.is_empty();
        let (mut length, mut size) = (0, 0);
        intersect(
            &old[start..end],
            row,
            #[inline(always)]
            |block| {
                let mut block = block.within(low, high);
                if avoids_near && block.among(&self.near).bits != 0 {
                    (block, blame) = (block.without(&self.near), EVERY_CHOICE);
                }
                new[length] = block;
                length += usize::from(block.bits != 0);
                size += block.without(&self.taken).bits.count_ones();
            },
        );
        self.work += most;
        self.replace(u, length, size, blame);
        Ok(size)
    }

    /// Removes the members of `row` from a narrowed domain, and returns its size.
    #[inline(always)]
    pub fn exclude(&mut self, u: u32, row: &[Block], blame: Blame) -> Result<u32, Error> {
        let Domain { start, end, .. } = *self.get(u);
        self.make_room(end - start)?;
        let (old, new) = self.blocks.split_at_mut(self.top);
        let (old, mut position, mut has_changed) = (&old[start..end], 0, false);
        new[..old.len()].copy_from_slice(old);
        intersect(old, row, |common| {
            while new[position].index < common.index {
                position += 1;
            }
            new[position].bits ^= common.bits;
            has_changed |= common.bits != 0;
        });
        self.work += end - start;
        if has_changed {
            self.replace(u, end - start, 0, blame);
            self.current[u as usize].size = self.count(u);
        }
        Ok(self.get(u).size)
    }

    /// Makes the `length` blocks above the stack the domain of `u`.
    #[inline]
    fn replace(&mut self, u: u32, length: usize, size: u32, blame: Blame) {
        let start = self.top;
        self.top += length;
        let domain = self.change(u, blame);
        *domain = Domain { start, end: start + length, size, is_narrowed: true, ..*domain };
    }

    /// Notes the neighbours of an image in an induced search.
    pub fn add_near(&mut self, row: &[Block]) {
        self.work += row.len();
        for block in row {
            let new = block.without(&self.near);
            new.toggle_in(&mut self.near);
            self.near_trail.push(new);
        }
    }

    /// Makes `v` an image, and returns the state before.
    #[inline]
    pub fn take(&mut self, v: u32, depth: usize) -> Mark {
        Block::of(v).toggle_in(&mut self.taken);
        self.depths[v as usize] = depth.min(u8::MAX.into()) as u8;
        Mark { top: self.top, trail: self.trail.len(), near_trail: self.near_trail.len() }
    }

    /// Takes back [`take`](Self::take) and all that followed.
    #[inline]
    pub fn undo(&mut self, v: u32, mark: Mark) {
        Block::of(v).toggle_in(&mut self.taken);
        for &(u, domain) in self.trail[mark.trail..].iter().rev() {
            self.current[u as usize] = domain;
        }
        self.trail.truncate(mark.trail);
        for block in &self.near_trail[mark.near_trail..] {
            block.toggle_in(&mut self.near);
        }
        self.near_trail.truncate(mark.near_trail);
        self.top = mark.top;
    }
}
