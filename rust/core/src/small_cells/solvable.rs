//! The general case: the constraints are imposed one by one on a solvable group.

use super::labeling::{Labeling, Problem};
use super::large::Part;
use super::perm::{self, Perm};
use super::ragged::{Ragged, reserve};
use super::schedule::narrowest_first;
use super::sequence::{Generator, Sequence};
use crate::certificate::elimination::MAX_LABELS_AT_ONCE;
use crate::context::Context;
use crate::error::Result;
use crate::solution::Solution;

/// Generators are retired once there are this many more than twice what the open columns need.
const SPARE_GENERATORS: usize = 8;
const UNSEEN: u32 = u32::MAX;

/// The generators that are final: each one's relative order, and its moves by column.
#[derive(Default)]
struct Retired {
    primes: Vec<(u8, usize)>,
    moves: Vec<(u32, Perm)>,
}

impl Retired {
    fn extend(&mut self, generators: Vec<Generator>) -> Result<()> {
        for Generator { element, prime, .. } in generators {
            let count = element.moves().count();
            reserve(&mut self.moves, count)?;
            self.moves.extend(element.moves());
            self.primes.push((prime, count));
        }
        Ok(())
    }
}

/// The bundles of each constraint: first the parities, then the tables.
fn scopes(Problem { bundles, tables, .. }: &Problem) -> Ragged {
    let mut scopes = Ragged::default();
    for halves in &bundles.parities {
        let ends = halves.map(|half| bundles.of(half.cell));
        let distinct = if ends[0] == ends[1] { &ends[..1] } else { &ends };
        scopes.push(distinct.iter().copied().filter(|&end| bundles.get(end).group.order() > 1));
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
    let (bundles, scopes) = (problem.bundles, scopes(&problem));
    let length = |bundle: u32| bundles.get(bundle).group.sequence().count();
    let mut uses_left = vec![0u32; bundles.all.len()];
    scopes.iter().flatten().for_each(|&bundle| uses_left[bundle as usize] += 1);
    let (mut column_of, mut bundle_at) = (vec![UNSEEN; bundles.all.len()], Vec::new());
    let (mut columns, mut open, mut open_length) = (Vec::new(), Vec::new(), 0);
    let (mut sequence, mut retired) = (Sequence::new(context), Retired::default());
    let mut is_imposed = vec![false; problem.tables.scopes.len()];
    for constraint in narrowest_first(&scopes, bundles.all.len(), &context.meter)? {
        let scope = scopes.get(constraint);
        columns.clear();
        for &bundle in scope {
            let (base, column) = (bundles.get(bundle).base, &mut column_of[bundle as usize]);
            if *column == UNSEEN {
                let steps = bundles.get(bundle).group.sequence();
                *column = sequence
                    .add_column(steps.map(|(step, prime)| (perm::before(base, step), prime)));
                bundle_at.push(bundle);
                open.push(*column);
                open_length += length(bundle);
            }
            columns.push(*column);
            problem.labels[bundle as usize] = perm::product(base, sequence.moved(*column));
            uses_left[bundle as usize] -= 1;
            open_length -= if uses_left[bundle as usize] == 0 { length(bundle) } else { 0 };
        }
        let is_bounded = match bundles.parities.get(constraint as usize) {
            Some(halves) => sequence.impose(&columns, |tuple, out| {
                let [a, b] = halves.map(|half| {
                    let bundle = bundles.of(half.cell);
                    let index = scope.iter().position(|&other| other == bundle);
                    let change = index.map_or(perm::IDENTITY, |index| tuple.get(index));
                    bundles.side(half, perm::product(problem.labels[bundle as usize], change))
                });
                out.push(u64::from(a != b));
            })?,
            None => {
                let table = constraint - bundles.parities.len() as u32;
                impose_table(table, &columns, &mut problem, &mut sequence, &mut is_imposed)?
            }
        };
        if !is_bounded {
            return Ok(None);
        }
        if sequence.len() > 2 * open_length + SPARE_GENERATORS {
            open.retain(|&column| uses_left[bundle_at[column as usize] as usize] > 0);
            let generators = sequence.retire(&open)?;
            if with_group {
                retired.extend(generators)?;
            }
        }
    }
    for (column, &bundle) in (0..).zip(&bundle_at) {
        problem.labels[bundle as usize] =
            perm::product(bundles.get(bundle).base, sequence.moved(column));
    }
    let mut labeling = Labeling::new(problem, with_group, &context.meter)?;
    if with_group {
        retired.extend(sequence.retire(&[])?)?;
        add_generators(retired, &bundle_at, &mut labeling)?;
        for (bundle, _) in (0..).zip(column_of).filter(|bundle| bundle.1 == UNSEEN) {
            labeling.add_local_group(bundle, bundles.get(bundle).group)?;
        }
    }
    Ok(Some(labeling.into_solution()))
}

/// Returns `false` if an orbit is too long. Where it could be, the keys that the table needs go
/// first, and all go one slot at a time, which takes the long orbit in several short ones.
fn impose_table(
    table: u32,
    columns: &[u32],
    problem: &mut Problem,
    sequence: &mut Sequence,
    is_imposed: &mut [bool],
) -> Result<bool> {
    let (bundles, scope) = (problem.bundles, problem.tables.scopes.get(table));
    let labels = scope
        .iter()
        .map(|&bundle| bundles.get(bundle).group.order())
        .fold(1, usize::saturating_mul);
    let is_stepwise = labels > MAX_LABELS_AT_ONCE;
    let needs = if is_stepwise { problem.tables.needs(table).to_vec() } else { Vec::new() };
    for next in needs.into_iter().chain([table]) {
        if std::mem::replace(&mut is_imposed[next as usize], true) {
            continue;
        }
        let all = problem.tables.whole(next).slots;
        for slots in if is_stepwise { 1 } else { all }..=all {
            for (&bundle, &column) in problem.tables.scopes.get(table).iter().zip(columns) {
                problem.labels[bundle as usize] =
                    perm::product(bundles.get(bundle).base, sequence.moved(column));
            }
            let part = Part { table: next, slots };
            if !sequence.impose(columns, |tuple, out| problem.pattern(table, part, tuple, out))? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn add_generators(mut retired: Retired, bundle_at: &[u32], labeling: &mut Labeling) -> Result<()> {
    let mut rest = &mut retired.moves[..];
    for (prime, count) in retired.primes {
        let changes;
        (changes, rest) = rest.split_at_mut(count);
        for change in &mut *changes {
            let bundle = bundle_at[change.0 as usize];
            *change = (bundle, perm::product(labeling.label(bundle), change.1));
        }
        labeling.multiply_order(prime.into());
        labeling.add_generator(changes)?;
    }
    Ok(())
}
