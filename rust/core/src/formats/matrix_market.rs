//! Matrix Market: a banner, a line of sizes, and then entries with their places, counted from 1, or
//! all entries column by column. The graph is the one that the matrix has in SciPy.

use std::io::Read;

use super::entries::{Entries, Entry, Number};
use super::error::{Result, refuse, show};
use super::lines::{Lines, is_blank_or_comment};
use super::listing::counted_from_one;
use super::options::Options;
use super::record::{Note, Pending};
use super::token::{expect_end, natural, vertex_count, vertex_from_one, words};

const BANNER: &[u8] = b"matrixmarket";

/// What follows the banner's first word. The standard has two `%` before it, and Network
/// Repository one.
fn after_banner(line: &[u8]) -> Option<&[u8]> {
    let text = line.strip_prefix(b"%%").or(line.strip_prefix(b"%"))?.trim_ascii_start();
    let (word, rest) = text.split_at_checked(BANNER.len())?;
    word.eq_ignore_ascii_case(BANNER).then_some(rest)
}

/// Whether a line is the banner, and not a comment that mentions the format.
pub fn is_banner(line: &[u8]) -> bool {
    let is_object =
        |word: &[u8]| word.eq_ignore_ascii_case(b"matrix") || word.eq_ignore_ascii_case(b"vector");
    after_banner(line)
        .is_some_and(|rest| line.starts_with(b"%%") || words(rest).next().is_some_and(is_object))
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

struct Layout {
    is_dense: bool,
    /// How many numbers make a value: none in a pattern, and two if it is complex.
    value_parts: usize,
    symmetry: Symmetry,
}

impl Layout {
    fn parse(banner: &[u8]) -> Option<Self> {
        let banner = after_banner(banner)?.to_ascii_lowercase();
        let mut words = words(&banner);
        words.next().filter(|&object| object == b"matrix")?;
        let is_dense = match words.next()? {
            b"coordinate" => false,
            b"array" => true,
            _ => return None,
        };
        let value_parts = match words.next()? {
            b"pattern" if !is_dense => 0,
            b"integer" | b"unsigned-integer" | b"real" | b"double" => 1,
            b"complex" => 2,
            _ => return None,
        };
        let symmetry = match words.next()? {
            b"general" => Symmetry::General,
            b"symmetric" => Symmetry::Symmetric,
            b"skew-symmetric" => Symmetry::Skew,
            b"hermitian" => Symmetry::Hermitian,
            _ => return None,
        };
        Some(Self { is_dense, value_parts, symmetry })
    }

    /// The number of rows and of listed entries.
    fn sizes(&self, line: &[u8]) -> Result<(usize, u64)> {
        let mut words = words(line);
        let rows = natural(words.next(), "the number of rows")?;
        let columns = natural(words.next(), "the number of columns")?;
        if rows != columns {
            refuse!(
                "an adjacency matrix must be square, not {rows} by {columns}; to compare it up to \
                 the order of rows and columns, pass what scipy.io.mmread gives to \
                 Graph.from_biadjacency"
            )
        }
        let n = vertex_count(rows)?;
        let count = match self.symmetry {
            _ if !self.is_dense => natural(words.next(), "the number of entries")?,
            Symmetry::General => rows * rows,
            Symmetry::Skew => rows * rows.saturating_sub(1) / 2,
            _ => rows * (rows + 1) / 2,
        };
        expect_end(words)?;
        Ok((n, count))
    }

    /// The places of the entries of a dense file, in its order.
    fn dense_places(&self, n: u32) -> impl Iterator<Item = [u32; 2]> {
        let first_row = |column| match self.symmetry {
            Symmetry::General => 0,
            Symmetry::Skew => column + 1,
            _ => column,
        };
        (0..n).flat_map(move |column| (first_row(column)..n).map(move |row| [row, column]))
    }
}

pub fn read(lines: &mut Lines<impl Read>, options: Options) -> Result<Pending> {
    while lines.advance()? && is_blank_or_comment(lines.text()) && !is_banner(lines.text()) {}
    let Some(layout) = Layout::parse(lines.text()) else {
        let example = "%%MatrixMarket matrix coordinate pattern symmetric";
        refuse!("Matrix Market needs a banner such as '{example}', not {}", show(lines.text()))
    };
    if !lines.advance_to_content()? {
        refuse!("the line of sizes is missing")
    }
    let (size_line, (n, promised)) = (lines.number(), layout.sizes(lines.text())?);
    let mut dense_places = layout.dense_places(if layout.is_dense { n as u32 } else { 0 });
    let mut entries = Entries::new(n);
    entries.is_symmetric = layout.symmetry == Symmetry::Symmetric;
    for listed in 0..promised {
        if !lines.advance_to_content()? {
            refuse!(at size_line, "the sizes promise {promised} entries, but {listed} follow")
        }
        let (mut words, line) = (words(lines.text()), lines.number());
        let mut index = || vertex_from_one(words.next(), n, "Matrix Market");
        let [row, column] =
            if let Some(place) = dense_places.next() { place } else { [index()?, index()?] };
        let mut part = || Number::expect(words.next());
        let value = match layout.value_parts {
            0 => Number::ONE,
            1 => part()?,
            _ => Number::new(part()?.parts().0, part()?.parts().0),
        };
        // Network Repository has values below the word "pattern".
        if options.edge_labels || layout.is_dense {
            expect_end(words)?;
        }
        entries.add([row, column], value, line)?;
        match layout.symmetry {
            _ if row == column => {}
            Symmetry::Skew => entries.add([column, row], value.negated(), line)?,
            Symmetry::Hermitian => entries.add([column, row], value.conjugate(), line)?,
            _ => {}
        }
    }
    if lines.advance_to_content()? {
        refuse!("there are more entries than the {promised} that the sizes promise")
    }
    let has_sums = layout.value_parts > 0 && options.multigraph != Some(true);
    let pending = Pending::new(n + entries.list.len(), move || {
        let first_sum = if has_sums { add_up_repeats(&mut entries.list) } else { None };
        let mut record = entries.finish(&options, counted_from_one)?;
        record.notes.extend(first_sum.filter(|_| options.multigraph.is_none()));
        Ok(record)
    });
    Ok(pending.at(size_line))
}

/// Entries with one place are terms of a sum. Returns a note on the first such sum.
fn add_up_repeats(list: &mut Vec<Entry>) -> Option<Note> {
    if list.is_sorted_by(|a, b| [a.place[1], a.place[0]] < [b.place[1], b.place[0]]) {
        return None;
    }
    list.sort_unstable_by_key(|entry| (entry.place, entry.line));
    let mut first = None;
    list.dedup_by(|term, sum| {
        let is_repeat = term.place == sum.place;
        if is_repeat {
            sum.value = sum.value.plus(term.value);
            first.get_or_insert((term.line, term.place));
        }
        is_repeat
    });
    list.retain(|entry| entry.value != Number::ZERO);
    first.map(|(line, [row, column])| Note {
        line,
        message: format!(
            "row {}, column {} is listed again, and such entries were added up; pass \
             multigraph=True for parallel edges or multigraph=False to add them silently",
            row + 1,
            column + 1
        ),
    })
}
