//! Which column of the nodes' counts belongs to each vertex of a labelled pattern.

use conauto_core::{Error, Graph, Limits, Solver};
use foldhash::HashMap;

use super::pattern::{MAX_SIZE, Pattern, label};
use crate::control::Meter;
use crate::legend::Legend;

/// The columns of a pattern that does not occur. Any will do, since its counts come to zero.
const ABSENT: Columns = [0; MAX_SIZE];
/// What finding a pattern's orbits costs, in links visited.
const WORK_PER_PATTERN: usize = 1 << 10;

pub(super) type Columns = [u32; MAX_SIZE];

/// The orbits of the patterns that occur.
pub(super) struct Orbits<'a> {
    /// For each column, the pattern's index and the least vertex of the orbit.
    pub list: Vec<(usize, u32)>,
    /// By certificate, for each vertex of the canonical graph.
    columns: HashMap<&'a [u8], Columns>,
}

impl<'a> Orbits<'a> {
    pub fn new(
        certificates: &'a [Vec<u8>],
        solver: &mut Solver,
        meter: &Meter,
    ) -> Result<Self, Error> {
        let mut orbits = Self { list: Vec::new(), columns: HashMap::default() };
        for (index, certificate) in certificates.iter().enumerate() {
            meter.spend(WORK_PER_PATTERN)?;
            let pattern = Graph::from_certificate(certificate)?;
            let group = solver.automorphisms(&pattern, &Limits::default())?.group;
            let mut columns = ABSENT;
            for (v, least) in group.orbits(pattern.n()).into_iter().enumerate() {
                if least as usize == v {
                    columns[v] =
                        u32::try_from(orbits.list.len()).map_err(|_| Error::OutOfMemory)?;
                    orbits.list.push((index, least));
                }
                columns[v] = columns[least as usize];
            }
            orbits.columns.insert(certificate, columns);
        }
        Ok(orbits)
    }
}

/// One thread's way to the columns, which labels each sorted pattern once.
pub(super) struct ColumnFinder<'a> {
    orbits: &'a Orbits<'a>,
    legend: &'a Legend,
    solver: Solver,
    by_form: HashMap<Box<[u32]>, Columns>,
}

impl<'a> ColumnFinder<'a> {
    pub fn new(orbits: &'a Orbits, legend: &'a Legend, solver: Solver) -> Self {
        Self { orbits, legend, solver, by_form: HashMap::default() }
    }

    /// `None` if the pattern falls apart.
    pub fn columns(&mut self, pattern: &Pattern) -> Result<Option<Columns>, Error> {
        if !pattern.is_connected() {
            return Ok(None);
        }
        let mut columns = ABSENT;
        let (form, order) = pattern.sorted();
        if !self.by_form.contains_key(form.numbers()) {
            let (certificate, labeling) = label(form.numbers(), self.legend, &mut self.solver)?;
            let mut sorted = ABSENT;
            if let Some(canonical) = self.orbits.columns.get(&certificate[..]) {
                sorted
                    .iter_mut()
                    .zip(labeling)
                    .for_each(|(column, v)| *column = canonical[v as usize]);
            }
            self.by_form.insert(form.numbers().into(), sorted);
        }
        for (&v, column) in order[..pattern.size].iter().zip(self.by_form[form.numbers()]) {
            columns[v] = column;
        }
        Ok(Some(columns))
    }
}
