//! Adjacency matrices of zeros and ones, packed straight into bits.

use conauto_core::{BitMatrix, Graph, MAX_VERTICES};
use numpy::PyUntypedArrayMethods;
use pyo3::prelude::*;

use crate::array::{self, Array, Number, with_number_type};
use crate::errors::OrRaise;
use crate::objects::Object;
use crate::runtime::pacer::Pacer;

/// Entries that take about as long as one edge of a list.
const ENTRIES_PER_EDGE: usize = 32;

/// Returns `None` unless `value` is a square array of real numbers, all 0 or 1.
pub fn read(value: &Object<'_>, pacer: &Pacer<'_>) -> PyResult<Option<Graph>> {
    let is_square = |array: &Array| matches!(*array.shape(), [n, m] if n == m && n <= MAX_VERTICES);
    let Some(array) = array::numbers(value, 2)?.filter(is_square) else {
        return Ok(None);
    };
    // The entries are read in the order of memory.
    let is_transposed = array.strides()[1].abs() > array.strides()[0].abs();
    let array = if is_transposed { array.getattr("T")?.cast_into()? } else { array };
    let Some(arcs) = with_number_type!(&array, pack(&array, pacer))? else {
        return Ok(None);
    };
    let graph = pacer.abandonable(array.len() / ENTRIES_PER_EDGE, move || {
        let is_reversed = is_transposed && !arcs.is_symmetric();
        Graph::from_adjacency(if is_reversed { arcs.transposed()? } else { arcs })
    })?;
    graph.or_raise().map(Some)
}

fn pack<T: Number>(array: &Array<'_>, pacer: &Pacer<'_>) -> PyResult<Option<BitMatrix>> {
    let n = array.shape()[0];
    let mut arcs = BitMatrix::zeros(n).or_raise()?;
    for block in array::blocks::<T>(array, pacer) {
        let (start, entries) = block?;
        for (row, entries) in (start / n..).zip(entries.chunks(n)) {
            for (index, word) in arcs.row_mut(row as _).iter_mut().enumerate() {
                let Some(bits) = pack_word(&entries[64 * index..n.min(64 * index + 64)]) else {
                    return Ok(None);
                };
                *word = bits;
            }
        }
    }
    Ok(Some(arcs))
}

#[inline]
fn pack_word<T: Number>(entries: &[T]) -> Option<u64> {
    /// Multiplying by this gathers the low bits of eight bytes in the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    // With a fixed length, the loop is vectorised.
    let (mut padded, mut ones, mut other) = ([T::from(false); 64], [0u8; 64], false);
    padded[..entries.len()].copy_from_slice(entries);
    for (flag, &entry) in ones.iter_mut().zip(&padded) {
        *flag = u8::from(entry == true.into());
        other |= (entry != true.into()) & (entry != false.into());
    }
    let gather = |flags: [u8; 8]| (u64::from_le_bytes(flags).wrapping_mul(GATHER) >> 56) as u8;
    let eights = ones.as_chunks::<8>().0;
    (!other).then(|| u64::from_le_bytes(std::array::from_fn(|byte| gather(eights[byte]))))
}
