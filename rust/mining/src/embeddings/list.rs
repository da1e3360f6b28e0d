//! Lists embeddings one at a time.

use std::sync::Arc;

use conauto_core::{Elements, Error, StabilizerChain};

use super::fit::Fit;
use super::pattern::Pattern;
use super::search::{Pair, Search};
use super::target::Targets;
use crate::Meter;

/// Visits each embedding once, in memory that does not grow with their number.
///
/// The search finds one of each class, which is checked link by link. The others are its products
/// with the pattern's automorphisms.
pub struct Embeddings {
    pattern: Arc<Pattern>,
    targets: Arc<Targets>,
    distinct: bool,
    fit: Fit,
    search: Search,
    /// The last that the search found, by the user's numbers.
    found: Vec<u32>,
    /// The automorphisms that it has not been multiplied with yet.
    automorphisms: Option<Elements<Arc<StabilizerChain>>>,
    product: Vec<u32>,
    failure: Option<Error>,
}

impl Embeddings {
    /// The embeddings in the first target; if `distinct`, one of each class under the pattern's
    /// automorphisms.
    pub fn new(
        pattern: Arc<Pattern>,
        targets: Arc<Targets>,
        distinct: bool,
        meter: &Meter,
    ) -> Result<Self, Error> {
        let (fit, mut search) = (Fit::new(&pattern, &targets, meter)?, Search::default());
        search.start(Pair { pattern: &pattern, target: &targets.graphs[0] }, &fit, meter)?;
        let (found, product) = (vec![0; pattern.n()], Vec::new());
        let (automorphisms, failure) = (None, None);
        Ok(Self { pattern, targets, distinct, fit, search, found, automorphisms, product, failure })
    }

    /// Each vertex's image under the next embedding. After an error it gives that error for ever.
    pub fn advance(&mut self, meter: &Meter) -> Result<Option<&[u32]>, Error> {
        let step = self.failure.clone().map_or_else(|| self.step(meter), Err);
        let has_next = step.inspect_err(|error| self.failure = Some(error.clone()))?;
        Ok(has_next.then_some(if self.distinct { &self.found } else { &self.product }))
    }

    fn step(&mut self, meter: &Meter) -> Result<bool, Error> {
        let pair = Pair { pattern: &self.pattern, target: &self.targets.graphs[0] };
        loop {
            if let Some(automorphisms) = &mut self.automorphisms
                && let Some(moved) = automorphisms.advance(meter.limits())?
            {
                self.product.clear();
                self.product.extend(moved.iter().map(|&u| self.found[u as usize]));
                return Ok(true);
            }
            if !self.search.next_embedding(pair, meter)? {
                return Ok(false);
            }
            let images = &self.search.images;
            self.fit.check(pair.pattern, pair.target, images);
            for (&u, &v) in pair.pattern.original.iter().zip(images) {
                self.found[u as usize] = pair.target.original[v as usize];
            }
            if self.distinct {
                return Ok(true);
            }
            self.automorphisms = Some(Elements::new(pair.pattern.symmetry.chain.clone())?);
        }
    }
}
