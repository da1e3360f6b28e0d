//! Order constraints that leave one embedding of each class under the pattern's automorphisms.

use std::sync::Arc;

use conauto_core::{Error, Group, StabilizerChain, UBig};

use crate::Meter;
use crate::memory::reserve;

/// Each vertex must have the least image in its orbit under the stabiliser of the earlier vertices.
pub(super) struct Symmetry {
    /// For each vertex, those whose images must be greater than its own.
    pub greater: Vec<Vec<u32>>,
    /// For each vertex, those whose images must be less.
    pub less: Vec<Vec<u32>>,
    /// The order of the group, which is the size of each class.
    pub order: UBig,
    /// The group, on the user's numbers.
    pub chain: Arc<StabilizerChain>,
}

impl Symmetry {
    /// `base` lists all vertices that `group` acts on. The constraints name them by position in it.
    pub fn new(mut group: Group, base: &[u32], meter: &Meter) -> Result<Self, Error> {
        let (n, limits) = (base.len(), meter.limits());
        let (mut greater, mut less) = (vec![Vec::new(); n], vec![Vec::new(); n]);
        let (whole, mut order) = (Arc::new(StabilizerChain::new(&group, n, limits)?), UBig::ONE);
        let (mut chain, mut orbits) = (whole.clone(), group.orbits(n));
        for u in 0..n {
            if group.generators().len() == 0 {
                break;
            }
            meter.spend(n)?;
            for w in (u + 1..n).filter(|&w| orbits[base[w] as usize] == orbits[base[u] as usize]) {
                reserve(&mut greater[u], 1)?;
                greater[u].push(w as u32);
                reserve(&mut less[w], 1)?;
                less[w].push(u as u32);
            }
            if !greater[u].is_empty() {
                meter.poll()?;
                order *= greater[u].len() + 1;
                group = chain.stabilizer(&[base[u]], limits)?;
                (chain, orbits) =
                    (StabilizerChain::new(&group, n, limits)?.into(), group.orbits(n));
            }
        }
        Ok(Self { greater, less, order, chain: whole })
    }
}
