//! Counts in targets whose sets fit one word, such as molecules.
//!
//! Most such searches take a few dozen steps, so the bookkeeping of [`Search`](super::search::Search)
//! would be most of their cost. This one has none, and gives up if it takes long.

use super::fit::Fit;
use super::pattern::Pattern;
use super::relations::Link;
use super::sets::{Block, WORD};
use super::target::Target;
use super::words::{Words, row_of};

/// After so many steps, the general search takes over.
const MAX_STEPS: usize = 1 << 12;

type PerVertex<T> = [T; WORD as usize];

impl Words {
    /// [`Fit::check`] where any link fits. The words are in the cache, and the lists are not.
    fn check(&self, pattern: &Pattern, fit: &Fit, images: &[u32]) {
        let (ours, all) = (&pattern.network, images.iter().fold(0u64, |all, v| all | 1 << v));
        let vertex_fits = |(u, &v): (u32, &u32)| {
            let (row, classes) = (self.rows()[v as usize], &fit.classes[ours.class(u) as usize]);
            let wanted = ours.neighbors(u).iter().fold(0, |set, &w| set | 1 << images[w as usize]);
            self.runs().iter().any(|&[class, run]| run >> v & 1 == 1 && classes[class as usize])
                && row & if pattern.induced { all } else { wanted } == wanted
        };
        let is_injective = all.count_ones() as usize == images.len();
        assert!(is_injective && (0..).zip(images).all(vertex_fits), "not an embedding");
    }
}

fn members(bits: u64) -> impl Iterator<Item = usize> {
    Block { index: 0, bits }.members().map(|v| (v % WORD) as usize)
}

/// What a pattern vertex needs, and what ties it to those before it.
struct Ties {
    class: usize,
    degree: usize,
    /// With the kind of the link from there.
    links: Vec<Link>,
    /// Those whose images must not be adjacent to its own, and those whose images must be less.
    apart: u64,
    less: u64,
}

/// Backtracking in the pattern's own order.
pub(super) struct SmallSearch<'a> {
    pattern: &'a Pattern,
    ties: Vec<Ties>,
    /// For each of the pattern's kinds, the links that fit it, unless any link does.
    layers: Vec<PerVertex<u64>>,
    any_link_fits: bool,
    by_class: Vec<u64>,
    candidates: PerVertex<u64>,
    images: PerVertex<u32>,
    found: u64,
    enough: u64,
    pub steps: usize,
}

impl<'a> SmallSearch<'a> {
    /// A search that stops once it has found `enough`. `None` if the pattern is empty or too large.
    pub fn new(pattern: &'a Pattern, enough: u64) -> Option<Self> {
        let (network, legend) = (&pattern.network, &pattern.legend);
        let vertices =
            (1..=WORD as usize).contains(&pattern.n()).then_some(0..pattern.n() as u32)?;
        let ties = |u: u32| {
            let earlier = network.links(u).filter(|&(w, _)| w < u);
            let strangers = ((1 << u) - 1) & !row_of(network, u, |_| true);
            Ties {
                class: network.class(u) as usize,
                degree: network.degree(u),
                links: earlier.map(|(w, kind)| (w, legend.reverse(kind))).collect(),
                apart: if pattern.induced { strangers } else { 0 },
                less: pattern.symmetry.less[u as usize].iter().map(|w| 1 << w).sum(),
            }
        };
        Some(Self {
            pattern,
            ties: vertices.map(ties).collect(),
            layers: vec![[0; WORD as usize]; legend.kind_count()],
            any_link_fits: false,
            by_class: vec![0; legend.class_count()],
            candidates: [0; WORD as usize],
            images: [0; WORD as usize],
            found: 0,
            enough,
            steps: 0,
        })
    }

    /// The number of classes of embeddings, or at least enough. `None` if it gives up.
    pub fn count(&mut self, target: &Target, fit: &Fit) -> Option<u64> {
        (self.found, self.steps) = (0, 0);
        let words = target.words.as_ref()?;
        if self.find_candidates(target, words, fit) {
            self.extend(words.rows(), 0, self.candidates[0], 0);
        }
        if self.enough == 1 && self.found > 0 {
            let images = &self.images[..self.ties.len()];
            match self.any_link_fits {
                true => words.check(self.pattern, fit, images),
                false => fit.check(self.pattern, target, images),
            }
        }
        (self.steps <= MAX_STEPS).then_some(self.found)
    }

    /// Returns whether every vertex has some.
    fn find_candidates(&mut self, target: &Target, words: &Words, fit: &Fit) -> bool {
        let (ours, rows) = (&self.pattern.network, words.rows());
        for (word, fits) in self.by_class.iter_mut().zip(&fit.classes) {
            let fitting = |&[class, run]: &[u64; 2]| run * u64::from(fits[class as usize]);
            *word = words.runs().iter().map(fitting).sum();
        }
        let mut is_possible = ours.n() <= rows.len();
        for (candidates, ties) in self.candidates.iter_mut().zip(&self.ties) {
            *candidates = self.by_class[ties.class] & words.with_degree(ties.degree);
            is_possible &= *candidates != 0;
        }
        if !is_possible {
            return false;
        }
        // A candidate needs a neighbour among the candidates of each later neighbour.
        for (u, ties) in self.ties.iter().enumerate().skip(1).rev() {
            let reach = members(self.candidates[u]).fold(0, |reach, v| reach | rows[v]);
            for &(w, _) in &ties.links {
                self.candidates[w as usize] &= reach;
                if self.candidates[w as usize] == 0 {
                    return false;
                }
            }
        }
        self.any_link_fits = fit.kinds.iter().all(|fits| !fits.contains(&false));
        for (layer, fits) in self.layers.iter_mut().zip(&fit.kinds).filter(|_| !self.any_link_fits)
        {
            for (v, row) in (0..rows.len() as u32).zip(layer) {
                *row = row_of(&target.network, v, |kind| fits[kind as usize]);
            }
        }
        true
    }

    /// Tries each of `domain` as the image of `u`. Returns false when it is time to stop.
    fn extend(&mut self, rows: &[u64], u: usize, domain: u64, taken: u64) -> bool {
        if u + 1 == self.ties.len() {
            self.images[u] = domain.trailing_zeros();
            self.found += u64::from(domain.count_ones());
            return self.found < self.enough;
        }
        for v in members(domain) {
            (self.images[u], self.steps) = (v as u32, self.steps + 1);
            let (ties, taken) = (&self.ties[u + 1], taken | 1 << v);
            let mut next = self.candidates[u + 1] & !taken;
            for &(w, kind) in &ties.links {
                let layer = if self.any_link_fits { rows } else { &self.layers[kind as usize] };
                next &= layer[self.images[w as usize] as usize];
            }
            members(ties.apart).for_each(|w| next &= !rows[self.images[w] as usize]);
            members(ties.less).for_each(|w| next &= u64::MAX << self.images[w]);
            if self.steps > MAX_STEPS || next != 0 && !self.extend(rows, u + 1, next, taken) {
                return false;
            }
        }
        true
    }
}
