//! Keeps one or two graphs in step. Each stage depends on the unlabelled graph alone, so two graphs
//! that behave differently at any stage are not isomorphic.

use crate::error::{Error, Result};
use crate::refine::{Follower, Refiner, Trace, Tracer};
use crate::solution::Solution;

pub(super) enum Stop {
    Differ,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(super) struct Solved<const N: usize> {
    pub solutions: [Solution; N],
    /// Whether the orders are known to correspond, link by link.
    pub is_checked: bool,
}

impl<const N: usize> Solved<N> {
    pub fn unchecked(solutions: [Solution; N]) -> Self {
        Self { solutions, is_checked: false }
    }
}

pub(super) type Outcome<const N: usize> = Result<Solved<N>, Stop>;

#[inline]
pub(super) fn alone<const N: usize>(outcome: Outcome<N>) -> Result<Solution> {
    match outcome {
        Ok(solved) => Ok(solved.solutions.into_iter().next().expect("there is one graph")),
        Err(Stop::Failed(error)) => Err(error),
        Err(Stop::Differ) => unreachable!("one graph differs from no other"),
    }
}

/// `array::map` that stops at the first error.
#[inline(always)]
pub(super) fn each<T, U, const N: usize>(
    items: [T; N],
    mut change: impl FnMut(T) -> Result<U>,
) -> Result<[U; N]> {
    let mut changed = [const { None }; N];
    for (slot, item) in changed.iter_mut().zip(items) {
        *slot = Some(change(item)?);
    }
    Ok(changed.map(|slot| slot.expect("every slot was filled")))
}

#[inline(always)]
pub(super) fn zip<T, U, const N: usize>(left: [T; N], right: [U; N]) -> [(T, U); N] {
    let mut right = right.into_iter();
    left.map(|item| (item, right.next().expect("both have N items")))
}

/// The value that all graphs share.
#[inline]
pub(super) fn require_alike<T: PartialEq + Copy, const N: usize>(
    values: [T; N],
) -> Result<T, Stop> {
    if values[1..].iter().all(|value| *value == values[0]) {
        Ok(values[0])
    } else {
        Err(Stop::Differ)
    }
}

#[inline]
pub(super) fn all_or_none<T, const N: usize>(
    options: [Option<T>; N],
) -> Result<Option<[T; N]>, Stop> {
    let are_some = require_alike(options.each_ref().map(Option::is_some))?;
    Ok(are_some.then(|| options.map(|option| option.expect("all are alike"))))
}

/// Calls `refine` with each refiner and its index. The second refiner stops where its trace leaves
/// the first's.
pub(super) fn refine_in_step(
    refiners: &mut [Refiner],
    refine: impl Fn(usize, &mut Refiner, &mut dyn Tracer) -> Result<()>,
) -> Result<(), Stop> {
    let (first, others) = refiners.split_first_mut().expect("there is a graph");
    if others.is_empty() {
        return Ok(refine(0, first, &mut ())?);
    }
    let mut trace = Trace::default();
    refine(0, first, &mut trace)?;
    for (index, refiner) in (1..).zip(others) {
        let mut follower = Follower::new(&trace.entries);
        refine(index, refiner, &mut follower)?;
        if follower.deviation().is_some() {
            return Err(Stop::Differ);
        }
    }
    Ok(())
}
