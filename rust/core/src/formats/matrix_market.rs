//! Matrix Market: a banner, a line of sizes, and then entries with their places, counted from 1, or
//! all entries column by column. The graph is the one that the matrix has in SciPy.

use std::io::Read;

use super::entries::{Entries, Entry, Number};
use super::error::{FormatError, Result, refuse, show};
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
enum Field {
    Pattern,
    Real,
    Complex,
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
    field: Field,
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
        let field = match words.next()? {
            b"pattern" if !is_dense => Field::Pattern,
            b"integer" | b"unsigned-integer" | b"real" | b"double" => Field::Real,
            b"complex" => Field::Complex,
            _ => return None,
        };
        let symmetry = match words.next()? {
            b"general" => Symmetry::General,
            b"symmetric" => Symmetry::Symmetric,
            b"skew-symmetric" => Symmetry::Skew,
            b"hermitian" => Symmetry::Hermitian,
            _ => return None,
        };
        Some(Self { is_dense, field, symmetry })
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

    /// The first row that a dense file lists of a column.
    fn first_row(&self, column: u32) -> u32 {
        match self.symmetry {
            Symmetry::General => 0,
            Symmetry::Skew => column + 1,
            _ => column,
        }
    }

    fn value<'a>(&self, words: &mut impl Iterator<Item = &'a [u8]>) -> Result<Number> {
        let mut next = || Number::expect(words.next());
        Ok(match self.field {
            Field::Pattern => Number::ONE,
            Field::Real => next()?,
            Field::Complex => Number::new(next()?.parts().0, next()?.parts().0),
        })
    }
}

pub fn read(lines: &mut Lines<impl Read>, options: Options) -> Result<Pending> {
    let layout = read_banner(lines)?;
    if !lines.advance_to_content()? {
        return Err(FormatError::new("the line of sizes is missing").at(lines.number()));
    }
    let size_line = lines.number();
    let (n, promised) = layout.sizes(lines.text()).map_err(|e| e.at(size_line))?;

    let mut entries = Entries::new(n);
    entries.is_symmetric = layout.symmetry == Symmetry::Symmetric;
    let (mut listed, mut dense_place) = (0, [layout.first_row(0), 0]);
    while lines.advance_to_content()? {
        let number = lines.number();
        listed += 1;
        let mut add = || {
            if listed > promised {
                refuse!("there are more entries than the {promised} that the sizes promise")
            }
            let mut words = words(lines.text());
            let mut index = || vertex_from_one(words.next(), n, "Matrix Market");
            let [row, column] = if layout.is_dense { dense_place } else { [index()?, index()?] };
            let value = layout.value(&mut words)?;
            // Network Repository has values below the word "pattern".
            if options.edge_labels || layout.is_dense {
                expect_end(words)?;
            }
            let is_last_row = row as usize + 1 == n;
            dense_place = if is_last_row {
                [layout.first_row(column + 1), column + 1]
            } else {
                [row + 1, column]
            };
            entries.add([row, column], value, number)?;
            match layout.symmetry {
                _ if row == column => Ok(()),
                Symmetry::Skew => entries.add([column, row], value.negated(), number),
                Symmetry::Hermitian => entries.add([column, row], value.conjugate(), number),
                _ => Ok(()),
            }
        };
        add().map_err(|e| e.at(number))?;
    }
    if listed < promised {
        let message = format!("the sizes promise {promised} entries, but {listed} follow");
        return Err(FormatError::new(message).at(size_line));
    }

    Ok(Pending::new(n + entries.list.len(), move || {
        let has_sums = layout.field != Field::Pattern && options.multigraph != Some(true);
        let first_sum = if has_sums { add_up_repeats(&mut entries.list) } else { None };
        let mut record = entries.finish(&options, counted_from_one).map_err(|e| e.at(size_line))?;
        record.notes.extend(first_sum.filter(|_| options.multigraph.is_none()));
        Ok(record)
    }))
}

fn read_banner(lines: &mut Lines<impl Read>) -> Result<Layout> {
    while lines.advance()? && is_blank_or_comment(lines.text()) && !is_banner(lines.text()) {}
    Layout::parse(lines.text()).ok_or_else(|| {
        let message = format!(
            "Matrix Market needs a banner such as '%%MatrixMarket matrix coordinate pattern \
             symmetric', not {}",
            show(lines.text())
        );
        FormatError::new(message).at(lines.number().max(1))
    })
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
