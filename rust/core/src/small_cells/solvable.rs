//! The general case: the constraints are imposed one by one on a solvable group.

use super::labeling::{Labeling, Problem};
use super::large::Part;
use super::perm::{self, Perm};
use super::schedule::narrowest_first;
use super::sequence::{Generator, Sequence};
use crate::context::Context;
use crate::error::Result;
use crate::ragged::{Ragged, reserve};
use crate::scheme::small_cells::MAX_LABELS_AT_ONCE;
use crate::solution::Solution;

/// Generators are retired once there are this many more than twice what the open columns need.
const SPARE_GENERATORS: usize = 8;
const UNSEEN: u32 = u32::MAX;

/// The generators that are final: each one's relative order, and its moves by column.
#[derive(Default)]
struct Retired {
    primes: Vec<u8>,
    moves: Ragged<(u32, Perm)>,
}

impl Retired {
    fn extend(&mut self, generators: Vec<Generator>) -> Result<()> {
        for Generator { element, prime, .. } in generators {
            reserve(self.moves.items_mut(), element.moves().count())?;
            self.moves.push(element.moves());
            self.primes.push(prime);
        }
        Ok(())
    }
}

/// The clusters of each constraint: first the parities, then the tables.
fn scopes(Problem { clusters, tables, .. }: &Problem) -> Ragged {
    let mut scopes = Ragged::default();
    for halves in &clusters.parities {
        let ends = halves.map(|half| clusters.of(half.cell));
        let distinct = if ends[0] == ends[1] { &ends[..1] } else { &ends };
        scopes.push(distinct.iter().copied().filter(|&end| clusters.get(end).group.order() > 1));
    }
    tables.scopes.iter().for_each(|scope| scopes.push(scope.iter().copied()));
    scopes
}

/// `None` if an orbit is too long.
pub(super) fn solve<'a>(
    mut problem: Problem<'a>,
    with_group: bool,
    context: &'a Context<'a>,
) -> Result<Option<Solution>> {
    let (clusters, scopes) = (problem.clusters, scopes(&problem));
    let length = |cluster: u32| clusters.get(cluster).group.sequence().count();
    let mut uses_left = vec![0u32; clusters.all.len()];
    scopes.iter().flatten().for_each(|&cluster| uses_left[cluster as usize] += 1);
    let (mut column_of, mut cluster_at) = (vec![UNSEEN; clusters.all.len()], Vec::new());
    let (mut columns, mut open, mut open_length) = (Vec::new(), Vec::new(), 0);
    let (mut sequence, mut retired) = (Sequence::new(context), Retired::default());
    let mut is_imposed = vec![false; problem.tables.scopes.len()];
    for constraint in narrowest_first(&scopes, clusters.all.len(), &context.meter)? {
        let scope = scopes.get(constraint);
        columns.clear();
        for &cluster in scope {
            let (base, column) = (clusters.get(cluster).base, &mut column_of[cluster as usize]);
            if *column == UNSEEN {
                let steps = clusters.get(cluster).group.sequence();
                *column = sequence
                    .add_column(steps.map(|(step, prime)| (perm::before(base, step), prime)));
                cluster_at.push(cluster);
                open.push(*column);
                open_length += length(cluster);
            }
            columns.push(*column);
            problem.labels[cluster as usize] = perm::product(base, sequence.moved(*column));
            uses_left[cluster as usize] -= 1;
            open_length -= if uses_left[cluster as usize] == 0 { length(cluster) } else { 0 };
        }
        let is_bounded = match clusters.parities.get(constraint as usize) {
            Some(halves) => sequence.impose(&columns, |tuple, out| {
                let [a, b] = halves.map(|half| {
                    let cluster = clusters.of(half.cell);
                    let index = scope.iter().position(|&other| other == cluster);
                    let change = index.map_or(perm::IDENTITY, |index| tuple.get(index));
                    clusters.side(half, perm::product(problem.labels[cluster as usize], change))
                });
                out.push(u64::from(a != b));
            })?,
            None => {
                let table = constraint - clusters.parities.len() as u32;
                impose_table(table, &columns, &mut problem, &mut sequence, &mut is_imposed)?
            }
        };
        if !is_bounded {
            return Ok(None);
        }
        if sequence.len() > 2 * open_length + SPARE_GENERATORS {
            open.retain(|&column| uses_left[cluster_at[column as usize] as usize] > 0);
            let generators = sequence.retire(&open)?;
            if with_group {
                retired.extend(generators)?;
            }
        }
    }
    for (column, &cluster) in (0..).zip(&cluster_at) {
        problem.labels[cluster as usize] =
            perm::product(clusters.get(cluster).base, sequence.moved(column));
    }
    let mut labeling = Labeling::new(problem, with_group, &context.meter)?;
    if with_group {
        retired.extend(sequence.retire(&[])?)?;
        add_generators(retired, &cluster_at, &mut labeling)?;
        for (cluster, _) in (0..).zip(column_of).filter(|cluster| cluster.1 == UNSEEN) {
            labeling.add_local_group(cluster, clusters.get(cluster).group)?;
        }
    }
    Ok(Some(labeling.into_solution()))
}

/// Returns `false` if an orbit is too long. Where that could happen, the keys that the table needs
/// are imposed first, and every table one slot at a time. That replaces one long orbit by several
/// short ones.
fn impose_table(
    table: u32,
    columns: &[u32],
    problem: &mut Problem,
    sequence: &mut Sequence,
    is_imposed: &mut [bool],
) -> Result<bool> {
    let (clusters, scope) = (problem.clusters, problem.tables.scopes.get(table));
    let labels = scope
        .iter()
        .map(|&cluster| clusters.get(cluster).group.order())
        .fold(1, usize::saturating_mul);
    let is_stepwise = labels > MAX_LABELS_AT_ONCE;
    let needs = if is_stepwise { problem.tables.needs(table).to_vec() } else { Vec::new() };
    for next in needs.into_iter().chain([table]) {
        if std::mem::replace(&mut is_imposed[next as usize], true) {
            continue;
        }
        let all = problem.tables.whole(next).slots;
        for slots in if is_stepwise { 1 } else { all }..=all {
            for (&cluster, &column) in problem.tables.scopes.get(table).iter().zip(columns) {
                problem.labels[cluster as usize] =
                    perm::product(clusters.get(cluster).base, sequence.moved(column));
            }
            let part = Part { table: next, slots };
            if !sequence.impose(columns, |tuple, out| problem.pattern(table, part, tuple, out))? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn add_generators(mut retired: Retired, cluster_at: &[u32], labeling: &mut Labeling) -> Result<()> {
    for (index, prime) in (0..).zip(retired.primes) {
        let changes = retired.moves.get_mut(index);
        for change in &mut *changes {
            let cluster = cluster_at[change.0 as usize];
            *change = (cluster, perm::product(labeling.label(cluster), change.1));
        }
        labeling.multiply_order(prime.into());
        labeling.add_generator(changes)?;
    }
    Ok(())
}
