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

/// A candidate, as the search sees it.
#[derive(Default)]
struct Tally {
    edge_type: u32,
    /// The edges of its orbit.
    places: Vec<Edge>,
    /// The graphs in which it has been found.
    graphs: Vec<u32>,
}

pub(super) struct SupportCounter<'a> {
    database: &'a Database,
    occurrences: Occurrences<'a>,
    /// One for each candidate. Those past the last are spare.
    tallies: Vec<Tally>,
    /// The candidates that can still reach the support.
    live: Vec<u32>,
    /// Those of them that the current graph may yet show.
    pending: Vec<u32>,
    orbit: Orbit,
}

impl<'a> SupportCounter<'a> {
    pub fn new(database: &'a Database, max_list_bytes: usize) -> Result<Self, Error> {
        let occurrences = Occurrences::new(database, max_list_bytes)?;
        let (tallies, live, pending, orbit) = Default::default();
        Ok(Self { database, occurrences, tallies, live, pending, orbit })
    }

    /// For each candidate, all of `graphs` that contain the pattern extended by it, unless they are
    /// fewer than `support`.
    pub fn count(
        &mut self,
        stage: &Arc<Stage>,
        graphs: &[u32],
        candidates: &[Edge],
        support: usize,
        meter: &Meter,
    ) -> Result<impl Iterator<Item = Option<&[u32]>>, Error> {
        let (database, n) = (self.database, stage.pattern.n() as u32);
        self.occurrences.move_to(stage);
        self.tallies.resize_with(self.tallies.len().max(candidates.len()), Tally::default);
        self.live.clear();
        self.live.extend(0..candidates.len() as u32);
        for (tally, &edge) in self.tallies.iter_mut().zip(candidates) {
            let places = self.orbit.find(edge, edge.to == n, &stage.symmetry, database, meter)?;
            places.clone_into(&mut tally.places);
            tally.edge_type = edge.edge_type;
            tally.graphs.clear();
        }
        for (&graph, left) in graphs.iter().zip((0..graphs.len()).rev()) {
            // Each pattern goes through all of its graphs, so little of them is still in the cache.
            if let [next, after_next, ..] = graphs[graphs.len() - left..] {
                self.occurrences.prefetch(next, after_next);
                let rows = database.graphs.get(next);
                let live = self.live.iter().map(|&candidate| &candidates[candidate as usize]);
                live.chain(stage.pattern.edges.last())
                    .for_each(|edge| rows.prefetch_table(edge.edge_type));
            }
            let rows = &database.graphs.get(graph);
            match rows.words_per_set() {
                _ if self.live.is_empty() => break,
                1 => self.search::<1>(graph, rows, n, meter)?,
                2 => self.search::<2>(graph, rows, n, meter)?,
                4 => self.search::<4>(graph, rows, n, meter)?,
                _ => self.search::<0>(graph, rows, n, meter)?,
            }
            // A candidate is given up once the graphs that are left cannot bring it to the support.
            if left < support {
                self.live.retain(|&candidate| {
                    self.tallies[candidate as usize].graphs.len() + left >= support
                });
            }
        }
        let found = self.tallies[..candidates.len()].iter().map(|tally| &tally.graphs[..]);
        Ok(found.map(move |graphs| (graphs.len() >= support).then_some(graphs)))
    }

    /// Reads a graph's occurrences, of `n` vertices, until all live candidates are found.
    #[inline(never)]
    fn search<const W: usize>(
        &mut self,
        graph: u32,
        rows: &Rows,
        n: u32,
        meter: &Meter,
    ) -> Result<(), Error> {
        let (tallies, pending) = (&mut self.tallies[..], &mut self.pending);
        meter.spend(self.live.len())?;
        let may_occur = |&&candidate: &&u32| rows.may_have(tallies[candidate as usize].edge_type);
        pending.clear();
        pending.extend(self.live.iter().filter(may_occur));
        if pending.is_empty() {
            return Ok(());
        }
        self.occurrences.read::<W>(graph, rows, meter, |list| {
            let mut kept = 0;
            'candidates: for next in 0..pending.len() {
                let tally = &mut tallies[pending[next] as usize];
                for &edge in &tally.places {
                    meter.spend(list.len())?;
                    if any_extension::<W>(list, n, edge, rows, meter, |_, _| true)? {
                        tally.graphs.push(graph);
                        continue 'candidates;
                    }
                }
                pending[kept] = pending[next];
                kept += 1;
            }
            pending.truncate(kept);
            Ok(kept > 0)
        })
    }
}
