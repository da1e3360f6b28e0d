//! Matrix Market: a banner, a line of sizes, and then entries with their places, counted from 1, or
//! all entries column by column. The graph is the one that the matrix has in SciPy.

use std::io::Read;

use super::entries::{Entries, Entry, Number};
use super::error::{Result, refuse, show};
use super::lines::{Lines, is_blank_or_comment};
use super::listing::counted_from_one;
use super::options::Options;
use super::pattern::{Pattern, pattern};
use super::record::{Note, Pending};
use super::token::{expect_end, natural, vertex_count, vertex_from_one, words};

/// The standard has two `%` before it, and Network Repository one.
static BANNER: Pattern = pattern(r"(?i)%%\s*matrixmarket|%\s*matrixmarket\s*(matrix|vector)(\s|$)");
static LAYOUT: Pattern = pattern(concat!(
    r"%%?\s*matrixmarket\s*matrix\s+(coordinate|array)",
    r"\s+(pattern|integer|unsigned-integer|real|double|complex)",
    r"\s+(general|symmetric|skew-symmetric|hermitian)(?:\s|$)"
));

/// Whether a line is the banner, and not a comment that mentions the format.
pub fn is_banner(line: &[u8]) -> bool {
    BANNER.is_match(&String::from_utf8_lossy(line))
}

/// The number of rows, and that of the entries unless the file lists all.
fn sizes(line: &[u8], is_dense: bool) -> Result<(usize, Option<u64>)> {
    let mut words = words(line);
    let rows = natural(words.next(), "the number of rows")?;
    let columns = natural(words.next(), "the number of columns")?;
    if rows != columns {
        refuse!(
            "an adjacency matrix must be square, not {rows} by {columns}; to compare it up to the \
             order of rows and columns, pass what scipy.io.mmread gives to Graph.from_biadjacency"
        )
    }
    let count = (!is_dense).then(|| natural(words.next(), "the number of entries")).transpose()?;
    expect_end(words)?;
    Ok((vertex_count(rows)?, count))
}

pub fn read(lines: &mut Lines<impl Read>, options: Options) -> Result<Pending> {
    while lines.advance()? && is_blank_or_comment(lines.text()) && !is_banner(lines.text()) {}
    let banner = String::from_utf8_lossy(lines.text()).to_ascii_lowercase();
    let layout = LAYOUT.captures(&banner).map(|found| found.extract().1);
    let Some([storage, field, symmetry]) = layout.filter(|l| l[..2] != ["array", "pattern"]) else {
        let example = "%%MatrixMarket matrix coordinate pattern symmetric";
        refuse!("Matrix Market needs a banner such as '{example}', not {}", show(lines.text()))
    };
    if !lines.advance_to_content()? {
        refuse!("the line of sizes is missing")
    }
    let (size_line, is_dense) = (lines.number(), storage == "array");
    let (n, count) = sizes(lines.text(), is_dense)?;
    // A dense file lists each column from its top, or from the diagonal if the rest follows.
    let (is_general, is_skew) = (symmetry == "general", symmetry == "skew-symmetric");
    let rows = if is_dense { n as u32 } else { 0 };
    let top = |column| if is_general { 0 } else { column + u32::from(is_skew) };
    let promised = count.unwrap_or_else(|| (0..rows).map(|v| u64::from(rows - top(v))).sum());
    let mut dense_places = (0..rows).flat_map(|v| (top(v)..rows).map(move |u| [u, v]));
    let mut entries = Entries::new(n);
    entries.is_symmetric = symmetry == "symmetric";
    for listed in 0..promised {
        if !lines.advance_to_content()? {
            refuse!(at size_line, "the sizes promise {promised} entries, but {listed} follow")
        }
        let (mut words, line) = (words(lines.text()), lines.number());
        let mut index = || vertex_from_one(words.next(), n, "Matrix Market");
        let [row, column] =
            if let Some(place) = dense_places.next() { place } else { [index()?, index()?] };
        let mut part = || Number::expect(words.next());
        let value = match field {
            "pattern" => Number::ONE,
            "complex" => Number::new(part()?.parts().0, part()?.parts().0),
            _ => part()?,
        };
        // Network Repository has values below the word "pattern".
        if options.edge_labels || is_dense {
            expect_end(words)?;
        }
        entries.add([row, column], value, line)?;
        match symmetry {
            _ if row == column => {}
            "skew-symmetric" => entries.add([column, row], value.negated(), line)?,
            "hermitian" => entries.add([column, row], value.conjugate(), line)?,
            _ => {}
        }
    }
    if lines.advance_to_content()? {
        refuse!("there are more entries than the {promised} that the sizes promise")
    }
    let has_sums = field != "pattern" && options.multigraph != Some(true);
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
