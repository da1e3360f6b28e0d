//! Columns of integers, read in place whatever their width.

use std::ops::Range;

/// A borrowed column of integers.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Column<'a> {
    I8(&'a [i8]),
    I16(&'a [i16]),
    I32(&'a [i32]),
    I64(&'a [i64]),
    U8(&'a [u8]),
    U16(&'a [u16]),
    U32(&'a [u32]),
}

/// Compiles `$body` once for each width, with the column's slice as `$items`.
macro_rules! with_items {
    ($column:expr, |$items:ident| $body:expr) => {
        match $column {
            Column::I8($items) => $body,
            Column::I16($items) => $body,
            Column::I32($items) => $body,
            Column::I64($items) => $body,
            Column::U8($items) => $body,
            Column::U16($items) => $body,
            Column::U32($items) => $body,
        }
    };
}

/// Some rows of a table.
#[derive(Clone, Debug)]
pub(super) enum Rows<'a> {
    Range(Range<usize>),
    Listed(&'a [u32]),
}

impl Rows<'_> {
    pub fn get(&self, position: usize) -> usize {
        match self {
            Self::Range(range) => range.start + position,
            Self::Listed(rows) => rows[position] as usize,
        }
    }
}

impl<'a> Column<'a> {
    /// The number of rows.
    pub fn len(&self) -> usize {
        with_items!(self, |items| items.len())
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Reads some rows with no branch between, so that their cache misses overlap.
    pub(super) fn fetch(self, rows: &[u32]) {
        std::hint::black_box(with_items!(self, |items| sum(items, rows)));
    }

    /// The values in some rows. They are copied to `buffer` unless they can be lent.
    #[inline]
    pub(super) fn read<'b>(self, rows: &Rows<'_>, buffer: &'b mut Vec<i64>) -> &'b [i64]
    where
        'a: 'b,
    {
        match (self, rows) {
            (Self::I64(items), Rows::Range(range)) => &items[range.clone()],
            _ => {
                with_items!(self, |items| gather(items, rows, buffer));
                buffer
            }
        }
    }
}

fn sum<T: Copy + Into<i64>>(items: &[T], rows: &[u32]) -> i64 {
    rows.iter().fold(0, |sum: i64, &row| sum.wrapping_add(items[row as usize].into()))
}

fn gather<T: Copy + Into<i64>>(items: &[T], rows: &Rows<'_>, out: &mut Vec<i64>) {
    out.clear();
    match rows {
        Rows::Range(range) => out.extend(items[range.clone()].iter().map(|&item| item.into())),
        Rows::Listed(rows) => out.extend(rows.iter().map(|&row| items[row as usize].into())),
    }
}
