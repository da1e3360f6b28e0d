//! Adjacency matrices of zeros and ones, packed straight into bits.

use conauto_core::{BitMatrix, Error, MAX_VERTICES};
use pyo3::prelude::*;

use crate::array::{Array, Plain, changed_meanwhile};
use crate::errors::{OrRaise, to_py};
use crate::graph::Graph;
use crate::objects::Object;
use crate::runtime::pacer::Pacer;

/// Entries that are read between checks for Ctrl-C.
const ENTRIES_PER_STEP: usize = 1 << 18;
/// Entries that take about as long as one step of a `Pacer`, or one edge of a list.
const ENTRIES_PER_EDGE: usize = 32;

/// Returns `None` unless `value` is a square array of real numbers, all 0 or 1.
pub fn read(value: &Object<'_>, pacer: &mut Pacer<'_>) -> PyResult<Option<Graph>> {
    let is_square = |array: &Array| array.dimensions == 2 && array.rows == array.columns;
    let Some(array) = Array::of(value)?.filter(is_square) else {
        return Ok(None);
    };
    if array.rows > MAX_VERTICES {
        return Err(to_py(Error::TooManyVertices(array.rows as u64)));
    }
    // Entries are compared as bit patterns. The mask hides the sign of a float, for -0.0.
    let (one, mask) = match (array.kind, array.item_size) {
        (b'b' | b'i' | b'u', _) => (1, u64::MAX),
        (b'f', 2) => (0x3c00, 0x7fff),
        (b'f', 4) => (1f32.to_bits().into(), (u32::MAX >> 1).into()),
        (b'f', 8) => (1f64.to_bits(), u64::MAX >> 1),
        _ => return Ok(None),
    };
    let stored = |bits: u64| match array.native_order {
        true => bits,
        false => bits.swap_bytes() >> (64 - 8 * array.item_size.min(8)),
    };
    let (one, mask) = (stored(one), stored(mask));
    let packed = match array.item_size {
        1 => pack(&array, one as u8, mask as u8, pacer)?,
        2 => pack(&array, one as u16, mask as u16, pacer)?,
        4 => pack(&array, one as u32, mask as u32, pacer)?,
        8 => pack(&array, one, mask, pacer)?,
        _ => None,
    };
    let Some((arcs, transposed)) = packed else {
        return Ok(None);
    };
    let core = pacer.abandonable(array.rows * array.rows / ENTRIES_PER_EDGE, move || {
        let is_reversed = transposed && !arcs.is_symmetric();
        conauto_core::Graph::from_adjacency(if is_reversed { arcs.transposed()? } else { arcs })
    })?;
    Ok(Some(Graph::from_core(core.or_raise()?, None)))
}

/// The bits in the order of memory, and whether that order is by columns.
fn pack<T: Plain + PartialEq + std::ops::BitAnd<Output = T>>(
    array: &Array<'_>,
    one: T,
    mask: T,
    pacer: &mut Pacer<'_>,
) -> PyResult<Option<(BitMatrix, bool)>> {
    let n = array.rows;
    let mut arcs = BitMatrix::zeros(n).or_raise()?;
    let reader = || array.reader::<T>().ok_or_else(changed_meanwhile);
    let transposed = reader().map(|items| items.column_stride.abs() > items.row_stride.abs())?;
    let rows_per_step = ENTRIES_PER_STEP / n.max(1) + 1;
    for start in (0..n).step_by(rows_per_step) {
        let items = if transposed { reader()?.transposed() } else { reader()? };
        let rows = start..n.min(start + rows_per_step);
        for row in rows.clone() {
            for (word, column) in arcs.row_mut(row as _).iter_mut().zip((0..n).step_by(64)) {
                let mut entries = [T::default(); 64];
                items.copy_from(row, column, &mut entries[..(n - column).min(64)]);
                let Some(bits) = pack_word(&entries, one, mask) else {
                    return Ok(None);
                };
                *word = bits;
            }
        }
        pacer.advance(rows.len() * n / ENTRIES_PER_EDGE)?;
    }
    Ok(Some((arcs, transposed)))
}

#[inline]
fn pack_word<T: Plain + PartialEq + std::ops::BitAnd<Output = T>>(
    entries: &[T; 64],
    one: T,
    mask: T,
) -> Option<u64> {
    /// Multiplying by this gathers the low bits of eight bytes in the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let (mut ones, mut other) = ([0u8; 64], false);
    for (flag, &entry) in ones.iter_mut().zip(entries) {
        *flag = u8::from(entry == one);
        other |= (entry != one) & (entry & mask != T::default());
    }
    let gather = |flags: [u8; 8]| (u64::from_le_bytes(flags).wrapping_mul(GATHER) >> 56) as u8;
    let eights = ones.as_chunks::<8>().0;
    (!other).then(|| u64::from_le_bytes(std::array::from_fn(|byte| gather(eights[byte]))))
}
