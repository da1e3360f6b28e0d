//! Whether a square of numbers is an adjacency matrix, and which vertex each column is. Files and
//! data frames are both decided here.
//!
//! The numbers 0, 1, 2 on one side may be labels, or only what pandas puts where there are none.

use std::collections::HashMap;

use super::vocabulary::{EndTitles, TitledEnds};
use crate::formats::entries::{Entries, Number};
use crate::formats::error::{Result, refuse, try_collect};
use crate::formats::record::Name;
use crate::formats::token::integer;

/// A row with more cells is not an edge.
const WIDEST_EDGE: usize = 3;
const OTHER_ORDER: &str = "one side of this table has the labels 0, 1, 2 and so on, and the other \
    the same in another order: drop the labels if row i is column i, or put both sides in one order \
    to go by the labels";
const SOME_SHARED: &str = "the rows and columns of this table share only some of their labels, so \
    row i is read as column i: reindex both sides with all nodes to go by the labels, or drop them";

/// What is known of a square's labels apart from their text.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Labels {
    /// They cannot be data, as a data frame's cannot. A file's could be a header or an end.
    pub are_sure: bool,
    /// Both axes have titles, as after `pivot` or `crosstab`, so 0, 1, 2 are labels too.
    pub are_pivoted: bool,
    /// Those of the columns are text though they may spell numbers, as after reading a CSV file.
    pub are_from_text: bool,
}

/// What a square is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SquareReading {
    /// An adjacency matrix.
    Matrix {
        /// The row whose vertex each column is.
        row_of_column: Vec<u32>,
        /// The vertices have the labels of the columns, not those of the rows.
        is_named_by_columns: bool,
        /// What had to be assumed.
        doubt: Option<&'static str>,
    },
    /// No adjacency matrix, so perhaps a list of edges.
    Other,
    /// As likely a matrix as a list of edges.
    Either,
}

/// A square of numbers. Each list of labels is empty or has one for every row.
pub struct Square {
    pub(super) entries: Entries,
    pub(super) row_labels: Vec<Name>,
    pub(super) column_labels: Vec<Name>,
    pub(super) labels: Labels,
}

/// How the labels of the rows and of the columns go together.
#[derive(PartialEq)]
enum Match {
    /// They are the same, in any order. It holds the row of each column.
    Same(Vec<u32>),
    /// One side has none, or is only counted, so the other serves both.
    ByPosition {
        is_named_by_columns: bool,
    },
    Different,
}

impl Square {
    /// From the entries that are not zero, each with its row and column.
    pub fn new(
        n: usize,
        entries: impl IntoIterator<Item = ([u32; 2], f64)>,
        row_labels: &[impl AsRef<str>],
        column_labels: &[impl AsRef<str>],
        labels: Labels,
    ) -> Result<Self> {
        let mut square = Entries::new(n);
        for (place, value) in entries {
            square.add(place, Number::new(value, 0.0), 0)?;
        }
        square.list.sort_unstable_by_key(|entry| entry.place);
        let name =
            |text: &str| integer(text.as_bytes()).map_or(Name::Text(text.into()), Name::Integer);
        Ok(Self {
            entries: square,
            row_labels: try_collect(row_labels.iter().map(|text| name(text.as_ref())))?,
            column_labels: try_collect(column_labels.iter().map(|text| name(text.as_ref())))?,
            labels,
        })
    }

    /// Weighs the labels, the titles of ends among them, and the look of the entries.
    pub fn decide(&self) -> Result<SquareReading> {
        let (n, is_sure) = (self.entries.n, self.labels.are_sure);
        let (matched, look) = (self.label_match(), self.look());
        let titles: Vec<_> = self.column_labels.iter().map(text_of).collect();
        let ends = TitledEnds::find(&titles).map(|ends| ends.titles);
        let has_text = self.row_labels.iter().any(|name| matches!(name, Name::Text(_)));
        let is_wide = self.is_wide();
        // Titles such as `i` and `j` may be those of the ends, or two of the vertices.
        let is_short =
            is_sure && ends == Some(EndTitles::Short) && counts_from(&self.row_labels, 0);
        let is_matrix = match &matched {
            Match::Same(_) if has_text => true,
            _ if ends == Some(EndTitles::Usual) => return Ok(SquareReading::Other),
            Match::Same(row_of_column) if is_sure => {
                !self.row_labels.is_empty() || self.aligned_look(row_of_column)?.is_like_matrix(n)
            }
            Match::Same(_) if is_wide || look.is_simple() => true,
            Match::Same(_) => return Ok(SquareReading::Either),
            _ if is_short && (n < 3 || !look.is_simple() || matched == Match::Different) => {
                let is_either = n >= 3 && look.is_like_matrix(n) && (n > 4 || look.is_loopless);
                return Ok(if is_either { SquareReading::Either } else { SquareReading::Other });
            }
            Match::Different => !is_sure && look.could_be_matrix(n),
            _ if is_sure => look.is_like_matrix(n),
            _ => is_wide && look.could_be_matrix(n),
        };
        Ok(match is_matrix {
            true => self.as_matrix()?,
            false if !is_sure && !is_wide && look.could_be_matrix(n) => SquareReading::Either,
            false => SquareReading::Other,
        })
    }

    /// Aligns a square that is known to be a matrix.
    pub(super) fn as_matrix(&self) -> Result<SquareReading> {
        let (n, rows, columns) = (self.entries.n, &self.row_labels, &self.column_labels);
        let (row_of_column, is_named_by_columns, doubt) = match self.label_match() {
            Match::Same(row_of_column) => {
                let doubt = self.doubt_of_order(&row_of_column)?;
                (row_of_column, false, doubt)
            }
            Match::ByPosition { is_named_by_columns } => {
                let is_position =
                    |name: &Name| matches!(*name, Name::Integer(v) if (0..n as i128).contains(&v));
                let is_shared = rows.iter().any(is_position) && columns.iter().any(is_position);
                let doubt = (is_shared && !self.look().is_simple()).then_some(SOME_SHARED);
                (try_collect(0..n as u32)?, is_named_by_columns, doubt)
            }
            Match::Different => refuse!(
                "the rows and columns of an adjacency matrix name the same nodes, but column {} has \
                 no row; Graph.from_biadjacency takes a matrix with two sides",
                columns.iter().find(|name| !rows.contains(name)).unwrap_or(&columns[0])
            ),
        };
        Ok(SquareReading::Matrix { row_of_column, is_named_by_columns, doubt })
    }

    fn label_match(&self) -> Match {
        let (rows, columns, labels) = (&self.row_labels, &self.column_labels, self.labels);
        let mut row_of: HashMap<Name, u32> = rows.iter().cloned().zip(0..).collect();
        if rows.is_empty() && labels.are_sure {
            // A library without an index may still have numbers as the titles of its columns.
            row_of.extend((0..self.entries.n as u32).map(|row| (Name::Integer(row.into()), row)));
        }
        let row_of_column: Option<Vec<_>> =
            columns.iter().map(|name| row_of.remove(name)).collect();
        // R counts its rows from 1.
        let are_rows_counted = counts_from(rows, 0) || (!labels.are_sure && counts_from(rows, 1));
        let are_columns_counted =
            labels.are_sure && !labels.are_from_text && counts_from(columns, 0);
        match row_of_column {
            Some(row_of_column) if !columns.is_empty() => Match::Same(row_of_column),
            _ if labels.are_pivoted => Match::Different,
            _ if columns.is_empty() || are_columns_counted => {
                Match::ByPosition { is_named_by_columns: false }
            }
            _ if are_rows_counted => Match::ByPosition { is_named_by_columns: true },
            _ => Match::Different,
        }
    }

    /// One side may just be numbered, while the other names the same vertices in their own order.
    fn doubt_of_order(&self, row_of_column: &[u32]) -> Result<Option<&'static str>> {
        let is_numbered = counts_from(&self.row_labels, 0)
            || (!self.labels.are_from_text && counts_from(&self.column_labels, 0));
        if self.labels.are_pivoted || row_of_column.is_sorted() || !is_numbered {
            return Ok(None);
        }
        let [by_label, by_position] = [self.aligned_look(row_of_column)?, self.look()]
            .map(|look| (look.is_symmetric, look.is_loopless));
        // A header of text comes from a file, which need not have had labels for its rows.
        if self.labels.are_from_text && by_position.0 && !by_label.0 {
            refuse!("{OTHER_ORDER}")
        }
        let is_tie = self.labels.are_from_text && by_position == by_label;
        Ok((by_position > by_label || is_tie).then_some(OTHER_ORDER))
    }

    /// Whether the rows have too many cells for edges. Labels on both sides do not count, since
    /// after row numbers the edges would be in the next columns.
    pub(super) fn is_wide(&self) -> bool {
        let has_labels_in_rows = self.column_labels.is_empty() && !self.row_labels.is_empty();
        self.entries.n + usize::from(has_labels_in_rows) > WIDEST_EDGE
    }

    fn aligned_look(&self, row_of_column: &[u32]) -> Result<Look> {
        let mut aligned = Entries::new(self.entries.n);
        for entry in &self.entries.list {
            aligned.add(
                [entry.place[0], row_of_column[entry.place[1] as usize]],
                entry.value,
                0,
            )?;
        }
        aligned.list.sort_unstable_by_key(|entry| entry.place);
        Ok(Look::of(&aligned))
    }

    pub(super) fn look(&self) -> Look {
        Look::of(&self.entries)
    }
}

fn text_of(name: &Name) -> String {
    match name {
        Name::Integer(value) => value.to_string(),
        Name::Text(text) => text.clone(),
    }
}

fn counts_from(labels: &[Name], first: i128) -> bool {
    labels.iter().zip(first..).all(|(name, at)| *name == Name::Integer(at))
}

/// What adjacency matrices have and the rows of an edge list seldom do.
pub(super) struct Look {
    pub is_binary: bool,
    is_symmetric: bool,
    is_loopless: bool,
    /// A zero anywhere but in the first cell, where an edge list has its first vertex.
    pub has_inner_zero: bool,
    /// In the first two columns, where an edge list has names.
    has_fraction: bool,
    pub has_loop_as_edge: bool,
}

impl Look {
    fn of(entries: &Entries) -> Self {
        let (n, list) = (entries.n, &entries.list);
        let get = |place| match list.binary_search_by_key(&place, |entry| entry.place) {
            Ok(index) => list[index].value,
            Err(_) => Number::ZERO,
        };
        let is_fraction = |value| !matches!(value, Number::Integer(_));
        Self {
            is_binary: list.iter().all(|entry| entry.value.is_zero_or_one()),
            is_symmetric: list.iter().all(|e| get([e.place[1], e.place[0]]) == e.value),
            is_loopless: list.iter().all(|entry| entry.place[0] != entry.place[1]),
            has_inner_zero: list.len() + usize::from(get([0, 0]) == Number::ZERO)
                < n.saturating_mul(n),
            has_fraction: list.iter().any(|entry| entry.place[1] < 2 && is_fraction(entry.value)),
            has_loop_as_edge: (0..n as u32).any(|row| get([row, 0]) == get([row, 1])),
        }
    }

    pub fn is_simple(&self) -> bool {
        self.is_symmetric && self.is_loopless
    }

    /// Whether it speaks for a matrix. The fewer the columns, the likelier they are two ends and a
    /// weight.
    fn is_like_matrix(&self, n: usize) -> bool {
        match n {
            ..=2 => self.is_binary && self.is_simple(),
            3 => self.is_binary || self.is_simple(),
            _ => self.is_binary || self.is_symmetric || self.is_loopless,
        }
    }

    /// Whether it speaks against a list of edges.
    pub fn could_be_matrix(&self, n: usize) -> bool {
        let has_weights = self.has_fraction && self.has_inner_zero;
        let is_poor_as_edges = self.has_inner_zero || self.has_loop_as_edge;
        match n {
            ..=1 => false,
            2 => self.is_loopless && (self.is_binary || self.is_symmetric || has_weights),
            _ => {
                self.is_binary
                    || self.is_loopless
                    || has_weights
                    || (self.is_symmetric && is_poor_as_edges)
            }
        }
    }
}
