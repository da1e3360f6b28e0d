//! The general case: the constraints are imposed one by one on a solvable group.

use super::labeling::{Labeling, Problem};
use super::perm::{self, Perm};
use super::ragged::Ragged;
use super::schedule::narrowest_first;
use super::sequence::{Generator, Sequence};
use crate::context::Context;
use crate::error::Result;
use crate::limits::ensure_memory;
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
            if self.moves.len() + count > self.moves.capacity() {
                ensure_memory(4 * size_of::<(u32, Perm)>() * (self.moves.len() + count))?;
            }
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
                sequence.impose(&columns, |tuple, out| problem.pattern(table, tuple, out))?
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
