//! Hall's condition: can each of some sets be given a member of its own?

use crate::memory::reserve;
use conauto_core::Error;

use super::sets::{Block, WORD};

/// A matching of sets to target vertices, grown by one set at a time along augmenting paths.
#[derive(Clone, Default)]
pub struct Matching {
    blocks: Vec<Block>,
    /// Each set's blocks end here, and the last ones belong to the set that is being added.
    ends: Vec<usize>,
    /// The member that each set was given.
    members: Vec<u32>,
    given: Vec<u64>,
    /// For each vertex that is given, the set that has it.
    holders: Vec<u32>,
    /// The sets that an augmenting path can reach, each with the place here of the one before it.
    queue: Vec<(u32, u32)>,
    queued: Vec<u64>,
    /// Blocks that were read since the meter was last told.
    pub work: usize,
}

impl Matching {
    /// Makes room for a target of `n` vertices.
    pub fn fit(&mut self, n: usize) {
        if self.holders.len() < n {
            self.holders.resize(n, 0);
            self.given.resize(n.div_ceil(WORD as usize), 0);
            self.queued.resize(n.div_ceil(WORD as usize), 0);
        }
    }

    /// Forgets all sets.
    pub fn clear(&mut self) {
        self.members.drain(..).for_each(|v| Block::of(v).toggle_in(&mut self.given));
        self.blocks.clear();
        self.ends.clear();
    }

    /// Adds a set of at most `most` blocks, which `fill` pushes. Returns whether all sets so far can
    /// be given different members; if not, the next call must be `clear`.
    #[inline(always)]
    pub fn add(&mut self, most: usize, fill: impl FnOnce(&mut Vec<Block>)) -> Result<bool, Error> {
        reserve(&mut self.blocks, most)?;
        fill(&mut self.blocks);
        self.queue.clear();
        self.queue.push((self.ends.len() as u32, 0));
        self.ends.push(self.blocks.len());
        let found = self.find_path();
        for &(set, _) in &self.queue[1..] {
            Block::of(self.members[set as usize]).toggle_in(&mut self.queued);
        }
        let Some((mut place, mut v)) = found else { return Ok(false) };
        Block::of(v).toggle_in(&mut self.given);
        while place > 0 {
            let (set, before) = self.queue[place];
            self.holders[v as usize] = set;
            (v, place) = (std::mem::replace(&mut self.members[set as usize], v), before as usize);
        }
        self.holders[v as usize] = self.members.len() as u32;
        self.members.push(v);
        Ok(true)
    }

    /// The place in the queue of a set with a member that is not given, and that member.
    #[inline]
    fn find_path(&mut self) -> Option<(usize, u32)> {
        let mut place = 0;
        while let Some(&(set, _)) = self.queue.get(place) {
            let start = if set == 0 { 0 } else { self.ends[set as usize - 1] };
            let blocks = &self.blocks[start..self.ends[set as usize]];
            self.work += 1 + blocks.len();
            if let Some(v) = blocks.iter().find_map(|block| block.without(&self.given).pop()) {
                return Some((place, v));
            }
            for block in blocks {
                let new = block.without(&self.queued);
                new.toggle_in(&mut self.queued);
                self.queue.extend(new.members().map(|v| (self.holders[v as usize], place as u32)));
            }
            place += 1;
        }
        None
    }

    /// After `add` has failed, some sets that together have fewer members than their number.
    pub fn violators(&self) -> impl Iterator<Item = usize> {
        self.queue.iter().map(|&(set, _)| set as usize)
    }
}
