//! Whether every row has the table's width.

use super::assumptions::Assumptions;
use super::columns::Columns;
use super::rows::Row;
use crate::formats::error::{FormatError, Result, show};
use crate::formats::options::Options;

/// A row and how many cells it has.
#[derive(Clone, Copy)]
struct Width<'a> {
    cells: usize,
    line: u64,
    raw: &'a [u8],
}

/// Empty cells at the end of a row may count or not, so the rows agree if the most cells that any
/// fills are no more than the fewest that any has.
#[derive(Clone, Copy, Default)]
pub struct Widths<'a>(Option<[Width<'a>; 2]>);

impl<'a> Widths<'a> {
    pub fn add(&mut self, row: &Row<'a>) {
        let [filled, written] = [row.cells.len(), row.written_cells].map(|cells| Width {
            cells,
            line: row.line,
            raw: row.raw,
        });
        let [widest, narrowest] = self.0.get_or_insert([filled, written]);
        if filled.cells > widest.cells {
            *widest = filled;
        }
        if written.cells < narrowest.cells {
            *narrowest = written;
        }
    }

    pub fn widest(&self) -> usize {
        self.0.map_or(0, |[widest, _]| widest.cells)
    }

    pub fn account(
        &self,
        columns: &Columns,
        options: &Options,
        assumptions: &mut Assumptions,
    ) -> Result<()> {
        let header = columns.titles();
        let Some([widest, narrowest]) = self.0 else { return Ok(()) };
        let is_ragged = widest.cells > narrowest.cells;
        let (odd, usual, other) = match header {
            Some(header) if widest.cells > header.written_cells => {
                (widest, header.written_cells, "the header")
            }
            Some(header) if narrowest.cells < header.cells.len() => {
                (narrowest, header.cells.len(), "the header")
            }
            None if is_ragged && widest.line > narrowest.line => {
                (widest, narrowest.cells, "a row above")
            }
            None if is_ragged => (narrowest, widest.cells, "a row above"),
            _ => return Ok(()),
        };
        let fact = format!("{} has {} cells, but {other} has {usual}", show(odd.raw), odd.cells);
        let is_too_wide = header.is_some() && odd.cells > usual;
        if is_too_wide && is_ragged && options.edge_labels && !columns.are_stated {
            let message =
                format!("{fact}: it is too wide, so quote a name that holds the delimiter");
            return Err(FormatError::new(message).at(odd.line));
        }
        // Stated columns settle what is missing from a row, but not what is left over in some.
        if is_ragged && (is_too_wide || header.is_none()) && widest.cells > columns.used_width() {
            assumptions.add(odd.line, format!("{fact}, and the surplus was ignored"), "");
        } else if !columns.are_stated {
            let rival =
                if header.is_none() { ", so could be a row of an adjacency list" } else { "" };
            assumptions.add(odd.line, fact + rival, columns.advice());
        }
        Ok(())
    }
}
