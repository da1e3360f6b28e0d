//! Counts for each vertex of a plain network in one walk.
//!
//! Its patterns are so few that each can have columns whether it occurs or not, and the totals are
//! then the columns' sums.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use conauto_core::{Error, Solver};
use foldhash::HashSet;

use super::coding::{Coding, Packed};
use super::columns::Orbits;
use super::node_counts::{NodeCounts, Rows};
use super::pattern::label;
use super::quotient::Quotient;
use super::totals::Classes;
use super::{per_node, plain_pairs};
use crate::control::Control;

/// Up to this many vertices, the columns that stay empty take less than 256 MB.
const MAX_VERTICES: usize = 1 << 19;

pub(super) fn applies(quotient: &Quotient) -> bool {
    plain_pairs::applies(quotient)
        && quotient.has_narrow_counts()
        && quotient.first_twins.len() <= MAX_VERTICES
}

pub(super) fn count(
    quotient: &Quotient,
    coding: &Packed,
    control: &Control,
) -> Result<(Classes, NodeCounts), Error> {
    let solver = &mut Solver::with_kernel(control.kernel()?);
    let certificates = all_classes(quotient, coding, solver)?;
    let all = Orbits::new(&certificates, solver, &control.meter())?;
    let mut rows: Vec<u64> = per_node::count(quotient, coding, &all, control)?;

    let (width, mut totals) = (all.list.len(), vec![0; certificates.len()]);
    let mut sums = vec![0; width];
    for row in rows.chunks_exact(width) {
        sums.iter_mut().zip(row).for_each(|(sum, count)| *sum += count);
    }
    all.list.iter().zip(sums).for_each(|(&(class, _), sum)| totals[class] += sum);
    let mut classes: Vec<usize> = (0..totals.len()).filter(|&class| totals[class] > 0).collect();
    classes.sort_by_key(|&class| Reverse(totals[class]));

    let (mut orbits, mut kept) = (Vec::new(), Vec::new());
    for (index, &class) in classes.iter().enumerate() {
        for (column, &(_, least)) in all.list.iter().enumerate().filter(|(_, o)| o.0 == class) {
            orbits.push((index, least));
            kept.push(column);
        }
    }
    keep_columns(&mut rows, width, &kept);
    let counts = classes.iter().map(|&class| (totals[class] / quotient.size as u64).into());
    let classes = classes.iter().map(|&class| certificates[class].clone()).zip(counts);
    Ok((classes.collect(), NodeCounts { orbits, rows: Rows::Narrow(rows) }))
}

/// The certificates of all connected patterns, in order.
fn all_classes(
    &Quotient { size, ref legend, .. }: &Quotient,
    coding: &Packed,
    solver: &mut Solver,
) -> Result<Vec<Vec<u8>>, Error> {
    let keys = 0..coding.key_count().expect("a plain key has a bit for each pair") as u64;
    let patterns = keys.map(|key| coding.pattern(key, size, legend));
    let forms = patterns.filter(|pattern| pattern.is_connected()).map(|pattern| pattern.sorted().0);
    let forms: HashSet<Box<[u32]>> = forms.map(|form| form.numbers().into()).collect();
    let certificates = forms.iter().map(|form| Ok(label(form, legend, solver)?.0));
    Ok(Vec::from_iter(certificates.collect::<Result<BTreeSet<_>, Error>>()?))
}

fn keep_columns(rows: &mut Vec<u64>, width: usize, kept: &[usize]) {
    let (n, mut old) = (rows.len() / width, vec![0; width]);
    for v in 0..n {
        old.copy_from_slice(&rows[v * width..][..width]);
        rows[v * kept.len()..].iter_mut().zip(kept).for_each(|(new, &column)| *new = old[column]);
    }
    rows.truncate(n * kept.len());
    rows.shrink_to_fit();
}
