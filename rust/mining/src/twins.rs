//! Vertices that an automorphism exchanges because they have the same links.

use conauto_core::{Error, ensure_memory};
use foldhash::{HashMap, HashMapExt};

use crate::network::Network;

/// An upper bound on the memory of the table.
const BYTES_PER_VERTEX: usize = 128;

/// For each vertex, the first one of its class with the same links. Such twins are not linked.
pub(crate) fn first_twins(network: &Network) -> Result<Vec<u32>, Error> {
    ensure_memory(BYTES_PER_VERTEX * network.n())?;
    let mut firsts = HashMap::with_capacity(network.n());
    let row = |v| (network.class(v), network.neighbors(v), network.kinds(v));
    Ok((0..network.n() as u32).map(|v| *firsts.entry(row(v)).or_insert(v)).collect())
}
