//! Writes a graph under a labelling in the certificate format of docs/certificates.md.

use super::plain_lists;
use crate::bits::{TINY, WORD, transpose_tiny};
use crate::error::Result;
use crate::graph::Graph;
use crate::graph::Palette;
use crate::graph::adjacency::PlainLists;
use crate::graph::legend::Kinds;
use crate::graph::structure::{Lists, Structure};
use crate::graph::wire::{BitWriter, put_any_number, put_number, put_string};
use crate::limits::{Meter, ensure_memory};
use crate::scheme::Scheme;
use crate::scheme::links::MAX_MATRIX_BITS_PER_LINK;

/// Flags, above the three bits that name the plain kinds.
pub(super) const PLAIN_KINDS: u8 = 7;
pub(super) const KIND_TABLE: u8 = 8;
pub(super) const CLASS_TABLE: u8 = 16;
pub(super) const MATRICES: u8 = 32;

/// Bounds on the bytes that lists take, with room for the buffer to double.
const LIST_BYTES_PER_VERTEX: usize = 24;
const LIST_BYTES_PER_LINK: usize = 10;
const SHORT_LIST: usize = 4;
/// The vertices whose lists are fetched together.
const BATCH: usize = 128;

/// The kinds that get a matrix, each with whether it is its own reverse and so needs only half.
pub(super) fn written_kinds(reverse: &[u32]) -> impl Iterator<Item = (usize, bool)> {
    reverse
        .iter()
        .enumerate()
        .filter(|&(kind, &back)| kind <= back as usize)
        .map(|(kind, &back)| (kind, kind == back as usize))
}

pub(super) fn matrix_bits(n: usize, reverse: &[u32]) -> usize {
    let matrix = |(_, half)| {
        if half { n.saturating_mul(n.saturating_sub(1)) / 2 } else { n.saturating_mul(n) }
    };
    written_kinds(reverse).map(matrix).fold(0, usize::saturating_add)
}

pub(super) fn uses_matrices(structure: &Structure) -> bool {
    matrix_bits(structure.n, &structure.reverse)
        <= structure.link_count.saturating_mul(MAX_MATRIX_BITS_PER_LINK)
}

impl Graph {
    /// Appends the graph in which `v` is called `label[v]`; `order` is the inverse of `label`.
    pub(crate) fn encode(
        &self,
        scheme: Scheme,
        label: &[u32],
        order: &[u32],
        meter: &Meter,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let (structure, legend) = (&self.structure, &self.legend);
        let matrices = uses_matrices(structure);
        let (kind_flags, kind_bytes) = match &legend.kinds {
            Kinds::Plain(present) => (*present, 0),
            Kinds::Table(table) => (KIND_TABLE, table.footprint()),
        };
        ensure_memory(
            2 * (out.len() + kind_bytes + legend.classes.footprint())
                + size_of_val(&structure.classes[..]),
        )?;

        out.push(scheme.number());
        out.push(
            kind_flags
                | if legend.classes.is_empty() { 0 } else { CLASS_TABLE }
                | if matrices { MATRICES } else { 0 },
        );
        put_number(out, structure.n);
        if !legend.classes.is_empty() {
            put_table(out, &legend.classes);
            for run in order.chunk_by(|&u, &v| structure.class(u) == structure.class(v)) {
                put_number(out, structure.class(run[0]) as usize);
                put_number(out, run.len());
            }
        }
        if let Kinds::Table(table) = &legend.kinds {
            put_table(out, table);
        }
        encode_links(structure, label, order, meter, out)
    }
}

/// Appends the links under a labelling. Among graphs of one size with the same kinds and number of
/// links, the bytes are equal exactly when the relabelled links are.
pub(crate) fn encode_links(
    structure: &Structure,
    label: &[u32],
    order: &[u32],
    meter: &Meter,
    out: &mut Vec<u8>,
) -> Result<()> {
    if uses_matrices(structure) {
        ensure_memory(2 * out.len() + matrix_bits(structure.n, &structure.reverse) / 4)?;
        put_matrices(structure, label, order, meter, out)
    } else {
        ensure_memory(
            2 * out.len()
                + LIST_BYTES_PER_VERTEX * structure.n
                + LIST_BYTES_PER_LINK * structure.link_count,
        )?;
        if let Some(lists) = PlainLists::of(structure).filter(|_| plain_lists::suits(structure)) {
            return plain_lists::put(lists, label, order, structure.link_count, meter, out);
        }
        put_lists(structure, label, order, meter, out)
    }
}

fn put_table(out: &mut Vec<u8>, table: &Palette) {
    put_number(out, table.len());
    table.iter().for_each(|entry| put_string(out, entry));
}

fn put_matrices(
    structure: &Structure,
    label: &[u32],
    order: &[u32],
    meter: &Meter,
    out: &mut Vec<u8>,
) -> Result<()> {
    let n = structure.n;
    out.reserve(matrix_bits(n, &structure.reverse).div_ceil(8));
    let layers = structure.layers()?;
    let mut writer = BitWriter::new(out);
    for (kind, half) in written_kinds(&structure.reverse) {
        let length = |row: usize| if half { row } else { n };
        let back = &layers[structure.reverse[kind] as usize];
        if n <= TINY {
            let columns = transpose_tiny(order.iter().map(|&v| back.words()[v as usize]));
            for (row, &v) in order.iter().enumerate() {
                writer.put_word(columns[v as usize].into(), length(row));
            }
        } else if n <= WORD {
            let columns = back.columns_in_order(order, 0);
            order
                .iter()
                .enumerate()
                .for_each(|(row, &v)| writer.put_word(columns[v as usize], length(row)));
        } else {
            let matrix = back.renumbered_transpose(
                label,
                order,
                structure.link_count / layers.len(),
                meter,
            )?;
            (0..n).for_each(|row| writer.put(matrix.row(row), length(row)));
        }
    }
    writer.finish();
    Ok(())
}

fn put_lists(
    structure: &Structure,
    label: &[u32],
    order: &[u32],
    meter: &Meter,
    out: &mut Vec<u8>,
) -> Result<()> {
    let kinded = structure.kind_count() > 1;
    let mut batch = Lists::default();
    let mut earlier = Vec::new();
    for (first, vertices) in (0u32..).step_by(BATCH).zip(order.chunks(BATCH)) {
        // Each step is done for a whole batch, so that its cache misses overlap.
        structure.copy_lists(vertices, &mut batch);
        batch.targets.iter_mut().for_each(|u| *u = label[*u as usize]);
        meter.spend(BATCH + batch.targets.len())?;
        for index in 0..vertices.len() as u32 {
            let links = batch.range(index);
            if earlier.len() < links.len() + SHORT_LIST {
                earlier.resize(links.len() + SHORT_LIST, 0);
            }
            // Half of the links lead to earlier vertices, unpredictably, so they are kept without a
            // branch.
            let mut count = 0;
            for (link, &u) in links.clone().zip(&batch.targets[links]) {
                let distance = (first + index).wrapping_sub(u);
                earlier[count] =
                    u64::from(distance) << 32 | if kinded { batch.kinds[link].into() } else { 0 };
                count += usize::from(distance as i32 > 0);
            }
            sort_first(&mut earlier, count);
            put_number(out, count);
            let mut previous = 0;
            for &link in &earlier[..count] {
                let distance = (link >> 32) as u32;
                put_any_number(out, distance - std::mem::replace(&mut previous, distance) - 1);
                if kinded {
                    put_number(out, link as u32 as usize);
                }
            }
        }
    }
    Ok(())
}

/// Sorts the first `count` items; short lists are padded and go through a sorting network.
#[inline(always)]
fn sort_first(items: &mut [u64], count: usize) {
    if count > SHORT_LIST {
        return items[..count].sort_unstable();
    }
    let mut short: [u64; SHORT_LIST] =
        std::array::from_fn(|index| if index < count { items[index] } else { u64::MAX });
    for (a, b) in [(0, 1), (2, 3), (0, 2), (1, 3), (1, 2)] {
        (short[a], short[b]) = (short[a].min(short[b]), short[a].max(short[b]));
    }
    items[..SHORT_LIST].copy_from_slice(&short);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::structure::inverse;
    use crate::random::Random;
    use crate::testing::{context, plain, shuffle};

    #[test]
    fn plain_lists_are_written_like_any_others() {
        let (mut random, meter) = (Random::new(0), &context().meter);
        for (n, edge_count) in [(700, 40), (3000, 9000), (3000, 20_000), (20_000, 50_000)] {
            // One hub, so that short lists and long ones are mixed.
            let mut end = |hub| if hub { 0 } else { random.below(n as usize) as u32 };
            let mut edges: Vec<_> =
                (0..edge_count).map(|at| [end(at % 8 == 1), end(false)]).collect();
            edges.retain(|[u, v]| u != v);
            let graph = plain(n, edges);
            let order = shuffle(graph.n, &mut random);
            let (label, lists) = (inverse(&order), PlainLists::of(&graph).unwrap());
            let (mut fast, mut general) = (Vec::new(), Vec::new());
            plain_lists::put(lists, &label, &order, graph.link_count, meter, &mut fast).unwrap();
            put_lists(&graph, &label, &order, meter, &mut general).unwrap();
            assert!(fast == general, "{n} vertices, {edge_count} edges");
        }
    }
}
