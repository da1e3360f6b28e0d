//! Telling what a text file is, before anything is read from it.
//!
//! The evidence counts in this order: what the caller states, a banner or keywords (`signatures`),
//! the extension, and the shape of the first lines (`shapes`). What is left is a table, which
//! `table` examines further once it has the whole text.

mod head;
mod shapes;
pub mod signatures;
pub(super) mod smiles;

use std::io::Read;

use super::error::{FormatError, Result};
use super::file_type::FileType;
use super::lines::{Lines, is_blank_or_comment};
use super::options::Options;
use super::record::Note;
use super::token::{is_digits, words};
use super::{bit_matrices, dimacs, graph6, gspan, matrix_market, metis, table};
use head::{Head, SAMPLE_LINES};
use signatures::Verdict;

/// Up to this many vertices, a METIS file can be an edge list by chance.
const LARGEST_CHANCE_METIS: usize = 4;
/// A row with more cells is not an edge.
const WIDEST_EDGE: usize = 3;

pub struct Recognized {
    pub file_type: FileType,
    /// What spoke for another type.
    pub doubt: Option<Note>,
}

impl From<FileType> for Recognized {
    fn from(file_type: FileType) -> Self {
        Self { file_type, doubt: None }
    }
}

/// The type of what follows the current line, to which `lines` returns.
pub fn recognize(
    lines: &mut Lines<impl Read>,
    stated: Option<FileType>,
    extension: &str,
    options: &Options,
) -> Result<Recognized> {
    if let Some(file_type) = stated.filter(|&stated| stated != FileType::Table) {
        return Ok(file_type.into());
    }
    let head = lines.look_ahead(|lines| Head::read(lines, is_surely_graph6))?;
    let commented = by_comments(&head, options);
    // One set of options may serve several files, of which only some are tables.
    if stated.is_none()
        && commented.is_none()
        && (options.delimiter.is_some() || options.columns.is_some())
        && let Some(Verdict::Known(file_type)) =
            signatures::by_content(&head, lines)?.or_else(|| signatures::by_extension(extension))
        && !file_type.is_readable()
    {
        return Ok(file_type.into());
    } else if options.columns.is_some() {
        return Ok(FileType::EdgeList.into());
    }
    let is_table = stated.is_some() || options.delimiter.is_some();
    let recognized = match commented {
        Some(verdict) => settle(verdict),
        None if is_table => among_tables(lines, &head, extension, options),
        None => among_all(lines, &head, extension, options),
    };
    recognized.map_err(|e| e.at(head.first_line()))
}

fn settle(verdict: Verdict) -> Result<Recognized> {
    match verdict {
        Verdict::Known(file_type) => Ok(file_type.into()),
        Verdict::Foreign(name, advice) => Err(FormatError::new(format!(
            "this looks like {name}, which is not read here; {advice}, or pass format='edgelist' \
             if it is an edge list"
        ))),
    }
}

fn by_comments(head: &Head, options: &Options) -> Option<Verdict> {
    // Below a banner that is only a comment, a caller may have the line of sizes for a header.
    let is_banner = |line: &[u8]| {
        matrix_market::is_banner(line) && (options.header != Some(true) || line.starts_with(b"%%"))
    };
    if head.top_comments().any(|comment| table::is_declaration(&comment.text)) {
        Some(Verdict::Known(FileType::EdgeList))
    } else if head.top_comments().any(|comment| is_banner(&comment.text)) {
        Some(Verdict::Known(FileType::MatrixMarket))
    } else {
        shapes::networkx_adjacency(head)
    }
}

fn among_all(
    lines: &mut Lines<impl Read>,
    head: &Head,
    extension: &str,
    options: &Options,
) -> Result<Recognized> {
    let named = signatures::by_extension(if shapes::is_lgl(head) { "lgl" } else { extension });
    // The head may have only the start of a long line, so the lines are looked at anew.
    let may_be_graph6 = named.is_none() && !head.rows.is_empty();
    if may_be_graph6 && (head.is_settled || lines.look_ahead(opens_with_graph6)?) {
        return Ok(FileType::Graph6.into());
    } else if named.is_none() && lines.look_ahead(bit_matrices::is_series)? {
        return Ok(FileType::Matrix.into());
    } else if let Some(verdict) = signatures::by_content(head, lines)? {
        return settle(verdict);
    }
    let by_keywords = lines.look_ahead(by_line_kinds)?;
    if let Some(file_type @ (FileType::Dimacs | FileType::Gspan | FileType::EdgeList)) = by_keywords
    {
        return Ok(file_type.into());
    } else if let Some(verdict) = named {
        return settle(verdict);
    } else if extension == "dre" && head.rows.iter().any(|row| row.text.contains(&b'n')) {
        return Ok(FileType::Dreadnaut.into());
    }
    if by_keywords.is_none() {
        // Of all the formats, only graph6 can hold no graph at all.
        return Ok(FileType::Graph6.into());
    } else if smiles::has_column(head) && options.header.is_none() {
        return Ok(FileType::Smiles.into());
    } else if smiles::opens_each_row(head) && options.header.is_none() {
        return match by_keywords {
            Some(FileType::Table) => Err(two_readings(FileType::Smiles)),
            _ => Ok(FileType::Smiles.into()),
        };
    } else if let Some(verdict) = shapes::by_shape(head) {
        return settle(verdict);
    }
    let recognized = among_tables(lines, head, extension, options)?;
    let is_single_words = by_keywords != Some(FileType::Table);
    let is_damaged_graph6 = is_single_words && recognized.file_type == FileType::Table;
    Ok(if is_damaged_graph6 { FileType::Graph6.into() } else { recognized })
}

fn among_tables(
    lines: &mut Lines<impl Read>,
    head: &Head,
    extension: &str,
    options: &Options,
) -> Result<Recognized> {
    let widths = || head.rows.iter().map(|row| row.cells().count());
    let is_narrow = widths().all(|width| (2..=WIDEST_EDGE).contains(&width));
    let is_rectangular = is_narrow && widths().min() == widths().max();
    let is_numbers = head.rows.first().is_some_and(|row| row.words().all(is_digits));
    let is_named_metis = matches!(extension, "graph" | "metis" | "chaco") && is_numbers;
    let is_named_edges = matches!(extension, "edges" | "edgelist" | "el" | "ncol");
    if is_named_metis && !is_narrow {
        return Ok(FileType::Metis.into());
    }
    let may_be_metis = is_numbers && options.header.is_none();
    let fit = if may_be_metis { lines.look_ahead(metis::fit)? } else { None };
    if let Some(fit) = fit.filter(|fit| fit.is_complete || fit.edge_count > 0 || is_named_metis) {
        if is_named_metis || !is_rectangular || (fit.n > LARGEST_CHANCE_METIS && fit.edge_count > 0)
        {
            return Ok(FileType::Metis.into());
        } else if !is_named_edges && fit.n > 0 {
            return Err(two_readings(FileType::Metis));
        }
    }
    let file_type = match extension {
        "adjlist" => FileType::AdjacencyList,
        "adj" | "adjacency" | "mat" | "matrix" if shapes::is_block_of_numbers(head) => {
            FileType::Matrix
        }
        _ if is_named_edges && is_rectangular && shapes::is_block_of_numbers(head) => {
            FileType::EdgeList
        }
        _ => FileType::Table,
    };
    let named = match extension {
        "mtx" | "mm" => Some(FileType::MatrixMarket),
        _ => is_named_metis.then_some(FileType::Metis),
    };
    let doubt = named.filter(|_| options.header.is_none()).map(|named| Note {
        line: head.first_line(),
        message: format!(
            "this was read as a table, since it is not {} as its name suggests; pass \
             format='{}' to learn why, or format='edgelist' if it is an edge list",
            named.title(),
            named.name()
        ),
    });
    Ok(Recognized { file_type, doubt })
}

fn two_readings(other: FileType) -> FormatError {
    FormatError::new(format!(
        "this could be {} or an edge list; pass format='{}' or format='edgelist'",
        other.title(),
        other.name()
    ))
}

/// A plain word or a formula can be valid graph6 by chance, so the lines after it get their say.
fn is_surely_graph6(line: &[u8]) -> bool {
    let is_word = line.len() > 2 && line.iter().all(u8::is_ascii_alphabetic);
    graph6::is_well_formed(line) && !is_word && smiles::atom_count(line).is_none()
}

fn opens_with_graph6(lines: &mut Lines<impl Read>) -> Result<bool> {
    for _ in 0..SAMPLE_LINES {
        if lines.advance_to_content()? && !graph6::is_well_formed(lines.text()) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Sorts lines into DIMACS, gSpan, rows of cells and single words, which are most likely graph6.
/// `None` if there are only blank lines and comments.
fn by_line_kinds(lines: &mut Lines<impl Read>) -> Result<Option<FileType>> {
    let (mut single_words, mut rows, mut dimacs_edges, mut piped_words) = (0, 0, 0, 0);
    let mut has_comment_rows = false;
    while single_words + rows < SAMPLE_LINES && lines.advance()? {
        let line = lines.text();
        if table::is_declaration(line) {
            return Ok(Some(FileType::EdgeList));
        } else if is_blank_or_comment(line) {
            has_comment_rows |= table::may_be_hidden_row(line);
        } else if dimacs::is_problem_line(line) {
            return Ok(Some(FileType::Dimacs));
        } else if gspan::is_opening_line(line) {
            return Ok(Some(FileType::Gspan));
        } else if words(line).next() == Some(b"c") {
            // A DIMACS comment, of which there may be any number, or an edge from a vertex 'c'.
            has_comment_rows = true;
        } else if line[1..].iter().any(|byte| b" \t,;".contains(byte)) || is_piped_row(line) {
            rows += 1;
            dimacs_edges += usize::from(is_dimacs_edge(line));
        } else {
            single_words += 1;
            piped_words += usize::from(line.contains(&b'|') && !graph6::is_well_formed(line));
        }
    }
    // One damaged line of graph6 can hold a '|', but hardly most of them.
    if piped_words > 1 && 2 * piped_words > single_words {
        (single_words, rows) = (single_words - piped_words, rows + piped_words);
    }
    Ok(if single_words > rows {
        Some(FileType::Graph6)
    } else if dimacs_edges > 0 && dimacs_edges == rows {
        Some(FileType::Dimacs)
    } else {
        (rows > 0 || has_comment_rows).then_some(FileType::Table)
    })
}

/// '|' is a graph6 character, but digits are not.
fn is_piped_row(line: &[u8]) -> bool {
    line.contains(&b'|') && line.first().is_some_and(u8::is_ascii_digit)
}

fn is_dimacs_edge(line: &[u8]) -> bool {
    let mut words = words(line);
    words.next() == Some(b"e") && words.clone().count() == 2 && words.all(is_digits)
}
