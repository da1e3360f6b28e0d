//! Backtracking with forward checking and failing sets, which can stop at each embedding.

use conauto_core::{Error, UBig, ensure_memory};

use super::domains::{Blame, Domains, EVERY_CHOICE, Mark, choice_at};
use super::effort::{Effort, Remedy};
use super::fit::Fit;
use super::matching::Matching;
use super::pattern::Pattern;
use super::relations::Relations;
use super::sets::Block;
use super::tail::count_tail;
use super::target::Target;
use crate::Meter;

const UNMAPPED: u32 = u32::MAX;
/// An upper bound on the memory that does not depend on the pattern.
const BYTES_PER_VERTEX: usize = 16;
/// Hall's condition leaves out domains of more blocks than this, and than the pattern has vertices.
/// They are dear to read and rarely tight.
const MAX_HALL_BLOCKS: usize = 64;

/// A pattern and a target. Every call to one [`Search`] gets the pair that it was started on.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub pattern: &'a Pattern,
    pub target: &'a Target,
}

/// The choice of an image for one vertex.
#[derive(Clone, Copy, Default)]
struct Level {
    vertex: u32,
    /// The images to try yet: these, and then the domain's blocks from `next_block` on.
    untried: Block,
    next_block: usize,
    /// The image that was tried first, out of its turn.
    gamble: Option<u32>,
    mark: Mark,
    /// Why the images so far have failed.
    blame: Blame,
}

/// A walk over the embeddings that keep the pattern's order constraints.
#[derive(Clone, Default)]
pub(super) struct Search {
    pub images: Vec<u32>,
    levels: Vec<Level>,
    /// Why the last choice is to be taken back, if it is.
    failure: Option<Blame>,
    domains: Domains,
    relations: Relations,
    matching: Matching,
    effort: Effort,
    /// How often each vertex was involved in a dead end while the search was stalled.
    weights: Vec<f32>,
    /// The vertices whose domains are in `matching`.
    matched: Vec<u32>,
}

impl Search {
    /// Starts afresh, but keeps the memory.
    pub fn start(&mut self, pair: Pair, fit: &Fit, meter: &Meter) -> Result<(), Error> {
        let (ours, theirs) = (&pair.pattern.network, &pair.target.network);
        self.levels.clear();
        self.failure = Some(EVERY_CHOICE);
        if ours.n() > theirs.n() || ours.link_count() > theirs.link_count() {
            return Ok(());
        }
        ensure_memory(BYTES_PER_VERTEX * theirs.n())?;
        self.domains.reset(theirs.n());
        let mut filter_cost = 0;
        for u in 0..ours.n() as u32 {
            let fits = &fit.classes[ours.class(u) as usize];
            let runs = pair.target.runs.iter().filter(|(class, _)| fits[*class as usize]);
            self.domains.push(runs.map(|(_, run)| pair.target.with_degree(run, ours.degree(u))))?;
            meter.spend(pair.target.runs.len() + std::mem::take(&mut self.domains.work))?;
            match self.domains.get(u).size {
                size if size < pair.pattern.demand[u as usize] => return Ok(()),
                size => filter_cost += u64::from(size) * ours.degree(u) as u64,
            }
        }
        self.relations.reset(fit, pair.target, meter)?;
        self.matching.fit(theirs.n());
        self.images.clear();
        self.images.resize(ours.n(), UNMAPPED);
        self.weights.clear();
        self.weights.extend((0..ours.n() as u32).map(|u| 1.0 + ours.degree(u) as f32));
        (self.effort, self.failure) = (Effort::new(filter_cost), None);
        Ok(())
    }

    /// Goes on to the next embedding, which is then in `images`.
    pub fn next_embedding(&mut self, pair: Pair, meter: &Meter) -> Result<bool, Error> {
        let is_found = pair.pattern.instructions.run(
            #[inline(always)]
            || self.advance(pair, pair.pattern.n(), meter),
        )?;
        self.effort.note_embedding();
        Ok(is_found)
    }

    /// Goes on to the next mapping of the core that has embeddings, and counts them.
    pub fn next_count(&mut self, pair: Pair, meter: &Meter) -> Result<Option<UBig>, Error> {
        pair.pattern.instructions.run(
            #[inline(always)]
            || self.count_on(pair, meter),
        )
    }

    #[inline(always)]
    fn count_on(&mut self, pair: Pair, meter: &Meter) -> Result<Option<UBig>, Error> {
        while self.advance(pair, pair.pattern.core_size, meter)? {
            match count_tail(pair.pattern, &mut self.domains) {
                Ok(count) => {
                    self.effort.note_embedding();
                    return Ok(Some(count));
                }
                Err(blame) => {
                    self.effort.note_dead_end();
                    self.failure = Some(blame);
                }
            }
        }
        Ok(None)
    }

    /// Maps the tail too, after [`next_count`](Self::next_count). No more can be counted then.
    pub fn complete(&mut self, pair: Pair, meter: &Meter) -> Result<bool, Error> {
        self.failure = None;
        self.next_embedding(pair, meter)
    }

    /// Gives away the first vertex's untried images. It may be called once an embedding is found.
    pub fn split_off_roots(&mut self) -> Vec<u32> {
        let Some(&Level { vertex, .. }) = self.levels.first() else { return Vec::new() };
        let (image, least) = (self.images[vertex as usize], self.least_open_root());
        let candidates = self.domains.candidates(vertex).iter().flat_map(|block| block.members());
        let roots = candidates.filter(|&v| v >= least && v != image).collect();
        (self.levels[0].untried, self.levels[0].next_block) = (Block::default(), usize::MAX);
        roots
    }

    /// The first vertex's images below this one have been tried in full.
    fn least_open_root(&self) -> u32 {
        let Level { vertex, gamble, .. } = self.levels[0];
        let image = self.images[vertex as usize];
        if gamble == Some(image) { self.domains.get(vertex).low } else { image }
    }

    /// The vertex that was mapped first.
    pub fn root_vertex(&self) -> Option<u32> {
        self.levels.first().map(|level| level.vertex)
    }

    /// Leaves the present branch for the one in which the first vertex has the image `root`.
    pub fn move_to_root(&mut self, pair: Pair, vertex: u32, root: u32) -> Result<(), Error> {
        self.unwind();
        self.levels.push(Level { vertex, next_block: usize::MAX, ..Level::default() });
        self.failure = self.assign(pair, root)?;
        Ok(())
    }

    /// Goes on until `depth` vertices are mapped. Returns false if no such mapping is left.
    #[inline(always)]
    fn advance(&mut self, pair: Pair, depth: usize, meter: &Meter) -> Result<bool, Error> {
        loop {
            let work = self.images.len() + std::mem::take(&mut self.domains.work);
            self.effort.note_work(work);
            meter.spend(work)?;
            if let Some(blame) = self.failure {
                let Some(last) = self.levels.len().checked_sub(1) else { return Ok(false) };
                self.unassign(last);
                if blame & choice_at(last) == 0 {
                    // The failure does not depend on this choice, so every other would share it.
                    self.levels.pop();
                    continue;
                }
                self.levels[last].blame |= blame;
            } else if self.levels.len() == depth {
                self.failure = Some(EVERY_CHOICE);
                return Ok(true);
            } else {
                let vertex = self.choose_vertex(pair.pattern);
                self.levels.push(Level { vertex, ..Level::default() });
            }
            let last = self.levels.len() - 1;
            let Some(image) = self.next_image(last) else {
                let Level { vertex, blame, .. } = self.levels[last];
                self.levels.pop();
                self.failure = Some(match blame {
                    EVERY_CHOICE => blame,
                    _ => blame | self.domains.blame(vertex),
                });
                self.effort.note_dead_end();
                continue;
            };
            if last == 0 {
                self.effort.note_root();
            }
            self.failure = self.assign(pair, image)?;
            if self.failure.is_some() {
                self.effort.note_dead_end();
            }
            if self.effort.is_stalled() {
                if self.effort.is_due() {
                    self.take_remedy(pair, meter)?;
                }
                if self.failure.is_none() {
                    self.failure = self.check_all_different()?;
                }
            }
        }
    }

    /// The core's vertex with the fewest images for its weight, and then the tail's in their order.
    #[inline]
    fn choose_vertex(&self, pattern: &Pattern) -> u32 {
        let mut best = ((true, f32::INFINITY), self.levels.len() as u32);
        for u in (0..pattern.core_size as u32).filter(|&u| self.images[u as usize] == UNMAPPED) {
            let domain = self.domains.get(u);
            // A vertex far from the mapped ones would be tried in all pairs with them.
            let is_far = !domain.is_narrowed && domain.size > 1;
            let key = (is_far, domain.size.saturating_sub(1) as f32 / self.weights[u as usize]);
            if key < best.0 {
                best = (key, u);
            }
        }
        best.1
    }

    #[inline(always)]
    fn next_image(&mut self, depth: usize) -> Option<u32> {
        let level = &mut self.levels[depth];
        if self.effort.is_probing() && level.next_block == 0 && level.gamble.is_none() {
            let rank = self.effort.random_rank(self.domains.count(level.vertex));
            level.gamble =
                self.domains.free_blocks(level.vertex).flat_map(Block::members).nth(rank);
            self.domains.work += rank;
            return level.gamble;
        }
        while level.untried.bits == 0 {
            let block = self.domains.blocks(level.vertex).get(level.next_block)?;
            level.untried = self.domains.free(level.vertex, *block);
            if let Some(v) = level.gamble.map(Block::of).filter(|v| v.index == block.index) {
                level.untried.bits &= !v.bits;
            }
            level.next_block += 1;
            self.domains.work += 1;
        }
        level.untried.pop()
    }

    /// Maps the last level's vertex, and cuts down the others' domains. Fails if one gets too small.
    #[inline(always)]
    fn assign(&mut self, pair: Pair, image: u32) -> Result<Option<Blame>, Error> {
        let (Pair { pattern, target }, depth) = (pair, self.levels.len() - 1);
        let Self { images, domains, relations, .. } = self;
        let (u, choice) = (self.levels[depth].vertex, choice_at(depth));
        self.levels[depth].mark = domains.take(image, depth);
        images[u as usize] = image;
        let is_open = |w: &u32| images[*w as usize] == UNMAPPED;
        for w in pattern.symmetry.greater[u as usize].iter().copied().filter(is_open) {
            domains.bound(w, image + 1, u32::MAX, choice);
        }
        for w in pattern.symmetry.less[u as usize].iter().copied().filter(is_open) {
            domains.bound(w, 0, image, choice);
        }
        let starved = 'narrowing: {
            let links = pattern.network.links(u).chain(relations.two_steps_from(u).iter().copied());
            for (w, layer) in links.filter(|(w, _)| is_open(w)) {
                let row = relations.layers[layer as usize].row(image);
                if domains.narrow(w, row, choice)? < pattern.demand[w as usize] {
                    break 'narrowing w;
                }
            }
            if pattern.induced {
                let row = target.rows.row(image);
                for w in (0..pattern.n() as u32).filter(is_open) {
                    let must_avoid =
                        domains.get(w).is_narrowed && pattern.network.kind(u, w).is_none();
                    if must_avoid && domains.exclude(w, row, choice)? == 0 {
                        break 'narrowing w;
                    }
                }
                domains.add_near(row);
            }
            return Ok(None);
        };
        if self.effort.is_stalled() {
            self.weights[u as usize] += 1.0;
            self.weights[starved as usize] += 1.0;
        }
        Ok(Some(domains.blame(starved)))
    }

    #[inline]
    fn unassign(&mut self, depth: usize) {
        let Level { vertex, mark, .. } = self.levels[depth];
        self.domains.undo(std::mem::replace(&mut self.images[vertex as usize], UNMAPPED), mark);
    }

    fn unwind(&mut self) {
        (0..self.levels.len()).rev().for_each(|depth| self.unassign(depth));
        self.levels.clear();
    }

    /// Applies a rule that costs too much for a search that is getting on.
    #[inline(never)]
    fn take_remedy(&mut self, pair: Pair, meter: &Meter) -> Result<(), Error> {
        let (ours, theirs) = (&pair.pattern.network, &pair.target.network);
        let remedy = self.effort.remedy(ours, theirs);
        if remedy == Remedy::TwoSteps {
            self.relations.add_two_steps(ours, theirs, meter)?;
        }
        if remedy != Remedy::Restart {
            self.relations.filter(ours, &mut self.domains, &mut self.matching, meter)?;
        }
        if self.effort.may_restart() {
            let (vertex, least) = (self.levels[0].vertex, self.least_open_root());
            self.unwind();
            self.domains.bound(vertex, least, u32::MAX, 0);
            self.failure = None;
        }
        Ok(())
    }

    /// Fails if some unmapped vertices have fewer free images among them than their number.
    #[inline(always)]
    fn check_all_different(&mut self) -> Result<Option<Blame>, Error> {
        let Self { domains, matching, matched, .. } = self;
        domains.work += std::mem::take(&mut matching.work);
        matching.clear();
        matched.clear();
        let unmapped = (self.images.len() - self.levels.len()) as u32;
        for u in (0..self.images.len() as u32).filter(|&u| self.images[u as usize] == UNMAPPED) {
            let blocks = domains.blocks(u).len();
            if blocks > MAX_HALL_BLOCKS.max(self.images.len()) && !self.levels.is_empty() {
                continue;
            }
            // A domain with an image for every vertex is in no set that has too few.
            if domains.recount(u) >= unmapped {
                continue;
            }
            matched.push(u);
            if !matching.add(
                blocks,
                #[inline(always)]
                |set| {
                    for block in domains.free_blocks(u) {
                        set.push(block)
                    }
                },
            )? {
                let violators = || matching.violators().map(|set| matched[set]);
                let share = 1.0 / violators().count() as f32;
                violators().for_each(|w| self.weights[w as usize] += share);
                self.effort.note_dead_end();
                return Ok(Some(violators().fold(0, |blame, w| blame | domains.blame(w))));
            }
        }
        Ok(None)
    }
}
