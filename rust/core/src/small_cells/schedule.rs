//! The order in which constraints are imposed. It shapes certificates.

use std::collections::VecDeque;

use crate::error::Result;
use crate::limits::Meter;
use crate::ragged::Ragged;
use crate::scheme::small_cells::WIDE;

const TAKEN: u32 = u32::MAX;

/// Orders constraints, given as lists of distinct variables, so that each brings few new ones:
/// that keeps the group so far small. Those that are connected come together, and only the first
/// of them has none but new variables.
pub(super) fn narrowest_first(
    scopes: &Ragged,
    variables: usize,
    meter: &Meter,
) -> Result<Vec<u32>> {
    let uses = scopes.transposed(variables);
    let mut unseen: Vec<u32> = scopes.iter().map(|scope| scope.len() as u32).collect();
    let mut seen = vec![false; variables];
    let mut queues: [VecDeque<u32>; WIDE + 1] = Default::default();
    let mut order = Vec::with_capacity(scopes.len());
    for first in 0..scopes.len() as u32 {
        queues[0].push_back(first);
        while let Some(next) = queues.iter_mut().find_map(VecDeque::pop_front) {
            if std::mem::replace(&mut unseen[next as usize], TAKEN) == TAKEN {
                continue;
            }
            order.push(next);
            for &variable in scopes.get(next) {
                if std::mem::replace(&mut seen[variable as usize], true) {
                    continue;
                }
                meter.spend(uses.get(variable).len())?;
                for &other in uses.get(variable) {
                    let unseen = &mut unseen[other as usize];
                    if *unseen != TAKEN {
                        *unseen -= 1;
                        queues[WIDE.min(*unseen as usize)].push_back(other);
                    }
                }
            }
        }
    }
    Ok(order)
}
