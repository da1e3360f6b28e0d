//! Finds the graphs that contain each of a pattern's extensions, in one pass over its graphs.

use std::sync::Arc;

use conauto_core::Error;

use super::database::Database;
use super::growth::Stage;
use super::occurrences::Occurrences;
use super::packing::any_extension;
use super::pattern::{Edge, Orbit};
use super::rows::Rows;
use crate::Meter;
use crate::memory::reserve;

/// One pass counts so many candidates, each with a bit of a word. The last bit marks the pattern's
/// own graphs.
const CANDIDATES_PER_PASS: usize = u64::BITS as usize - 1;

/// A candidate, as the search sees it.
#[derive(Default)]
struct Tally {
    /// The edges of its orbit.
    places: Vec<Edge>,
    /// The graphs in which it has been found.
    graphs: Vec<u32>,
    /// Their number, with that of the graphs which may yet show it.
    possible: usize,
}

pub(super) struct SupportCounter<'a> {
    database: &'a Database,
    occurrences: Occurrences<'a>,
    /// One for each candidate. Those past the last are spare.
    tallies: Vec<Tally>,
    /// For each graph, the candidates that it may contain. All are 0 between passes.
    suspects: Vec<u64>,
    orbit: Orbit,
}

impl<'a> SupportCounter<'a> {
    pub fn new(database: &'a Database, max_list_bytes: usize) -> Result<Self, Error> {
        let occurrences = Occurrences::new(database, max_list_bytes)?;
        let (tallies, mut suspects, orbit) = (Vec::new(), Vec::new(), Orbit::default());
        reserve(&mut suspects, database.graphs.len())?;
        suspects.resize(database.graphs.len(), 0);
        Ok(Self { database, occurrences, tallies, suspects, orbit })
    }

    /// For each candidate, all of `graphs` that contain the pattern extended by it, unless they are
    /// fewer than `support`. `bound` may know some graphs outside which a candidate is not.
    pub fn count<'b>(
        &mut self,
        stage: &Arc<Stage>,
        graphs: &[u32],
        candidates: &[Edge],
        bound: impl Fn(Edge) -> Option<&'b [u32]>,
        support: usize,
        meter: &Meter,
    ) -> Result<impl Iterator<Item = Option<&[u32]>> + Clone, Error> {
        let (database, n) = (self.database, stage.pattern.n() as u32);
        self.occurrences.move_to(stage);
        self.tallies.resize_with(self.tallies.len().max(candidates.len()), Tally::default);
        for (first, edges) in
            (0..).step_by(CANDIDATES_PER_PASS).zip(candidates.chunks(CANDIDATES_PER_PASS))
        {
            graphs
                .iter()
                .for_each(|&graph| self.suspects[graph as usize] = 1 << CANDIDATES_PER_PASS);
            let mut live = 0;
            for (bit, &edge) in edges.iter().enumerate() {
                let (tally, known) = (&mut self.tallies[first + bit], bound(edge));
                meter.spend(known.unwrap_or(graphs).len())?;
                let mut possible = 0;
                for &graph in known.unwrap_or(graphs) {
                    let suspects = &mut self.suspects[graph as usize];
                    let is_suspect = match known {
                        Some(_) => *suspects >> CANDIDATES_PER_PASS,
                        None => database.graphs.may_have(graph, edge.edge_type).into(),
                    };
                    *suspects |= is_suspect << bit;
                    possible += is_suspect as usize;
                }
                tally.graphs.clear();
                tally.possible = possible;
                if possible >= support {
                    live |= 1 << bit;
                    let places =
                        self.orbit.find(edge, edge.to == n, &stage.symmetry, database, meter)?;
                    places.clone_into(&mut tally.places);
                }
            }
            self.pass(stage, graphs, first, live, support, meter)?;
            graphs.iter().for_each(|&graph| self.suspects[graph as usize] = 0);
        }
        let found = self.tallies[..candidates.len()].iter().map(|tally| &tally.graphs[..]);
        Ok(found.map(move |graphs| (graphs.len() >= support).then_some(graphs)))
    }

    /// Looks for the `live` ones of the candidates from `first` on, while they can reach the support.
    fn pass(
        &mut self,
        stage: &Stage,
        graphs: &[u32],
        first: usize,
        mut live: u64,
        support: usize,
        meter: &Meter,
    ) -> Result<(), Error> {
        let (store, n) = (&self.database.graphs, stage.pattern.n() as u32);
        for (position, &graph) in graphs.iter().enumerate() {
            if live == 0 {
                break;
            }
            // Each pattern goes through all of its graphs, so little of them is still in the cache.
            if let [_, next, after_next, ..] = graphs[position..] {
                self.occurrences.prefetch(next, after_next);
                let rows = store.get(next);
                let wanted = bits(self.suspects[next as usize] & live);
                wanted
                    .map(|bit| &self.tallies[first + bit].places[0])
                    .chain(stage.pattern.edges.last())
                    .for_each(|edge| rows.prefetch_table(edge.edge_type));
            }
            let (rows, wanted) = (&store.get(graph), self.suspects[graph as usize] & live);
            let missing = match rows.words_per_set() {
                _ if wanted == 0 => continue,
                1 => self.search::<1>(graph, rows, n, first, wanted, meter)?,
                2 => self.search::<2>(graph, rows, n, first, wanted, meter)?,
                4 => self.search::<4>(graph, rows, n, first, wanted, meter)?,
                _ => self.search::<0>(graph, rows, n, first, wanted, meter)?,
            };
            for bit in bits(missing) {
                let tally = &mut self.tallies[first + bit];
                tally.possible -= 1;
                live ^= u64::from(tally.possible < support) << bit;
            }
        }
        Ok(())
    }

    /// Reads a graph's occurrences, of `n` vertices, until all `wanted` candidates are found. Returns
    /// those that are not.
    #[inline(never)]
    fn search<const W: usize>(
        &mut self,
        graph: u32,
        rows: &Rows,
        n: u32,
        first: usize,
        mut wanted: u64,
        meter: &Meter,
    ) -> Result<u64, Error> {
        let tallies = &mut self.tallies[first..];
        self.occurrences.read::<W>(graph, rows, meter, |list| {
            for bit in bits(wanted) {
                let tally = &mut tallies[bit];
                for &edge in &tally.places {
                    meter.spend(list.len())?;
                    if any_extension::<W>(list, n, edge, rows, meter, |_, _| true)? {
                        tally.graphs.push(graph);
                        wanted ^= 1 << bit;
                        break;
                    }
                }
            }
            Ok(wanted != 0)
        })?;
        Ok(wanted)
    }
}

#[inline(always)]
fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let least = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        least
    })
}
