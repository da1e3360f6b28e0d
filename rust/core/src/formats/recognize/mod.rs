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

use super::error::{FormatError, Result, refuse};
use super::file_type::FileType;
use super::lines::{Lines, is_blank_or_comment};
use super::options::Options;
use super::record::Note;
use super::tagged::tag;
use super::token::{is_digits, words};
use super::{bit_matrices, dimacs, graph6, gspan, matrix_market, metis, table};
use head::{Head, SAMPLE_LINES};
use signatures::Verdict::{self, Foreign, Known};

/// Up to this many vertices, a METIS file can be an edge list by chance.
const LARGEST_CHANCE_METIS: usize = 4;
/// A row with more cells is not an edge.
const WIDEST_EDGE: usize = 3;
const METIS_EXTENSIONS: [&str; 3] = ["graph", "metis", "chaco"];

/// The type of what follows the current line, to which `lines` returns, and what spoke for another.
pub fn recognize(
    lines: &mut Lines<impl Read>,
    stated: Option<FileType>,
    extension: &str,
    options: &Options,
) -> Result<(FileType, Option<Note>)> {
    if let Some(file_type) = stated.filter(|&stated| stated != FileType::Table) {
        return Ok((file_type, None));
    }
    let head = lines.look_ahead(|lines| Head::read(lines, is_surely_graph6))?;
    let commented = by_comments(&head, options);
    // One set of options may serve several files, of which only some are tables.
    let verdict = if stated.is_none()
        && commented.is_none()
        && (options.delimiter.is_some() || options.columns.is_some())
        && let Some(Known(file_type)) =
            signatures::by_content(&head, lines)?.or_else(|| signatures::by_extension(extension))
        && !file_type.is_readable()
    {
        Ok(Known(file_type))
    } else if options.columns.is_some() {
        Ok(Known(FileType::EdgeList))
    } else if let Some(verdict) = commented {
        Ok(verdict)
    } else if stated.is_some() || options.delimiter.is_some() {
        among_tables(lines, &head, extension, options).map(Known)
    } else {
        among_all(lines, &head, extension, options)
    };
    match verdict.map_err(|e| e.at(head.first_line()))? {
        Known(FileType::Table) if options.header.is_none() => {
            Ok((FileType::Table, misnamed(&head, extension)))
        }
        Known(file_type) => Ok((file_type, None)),
        Foreign(name, advice) => refuse!(
            at head.first_line(),
            "this looks like {name}, which is not read here; {advice}, or pass format='edgelist' \
             if it is an edge list"
        ),
    }
}

/// A note on a table that has the extension of another format.
fn misnamed(head: &Head, extension: &str) -> Option<Note> {
    let named = match extension {
        "mtx" | "mm" => FileType::MatrixMarket,
        _ if METIS_EXTENSIONS.contains(&extension) && head.opens_with_numbers() => FileType::Metis,
        _ => return None,
    };
    let (title, name) = (named.title(), named.name());
    let message = format!(
        "this was read as a table, since it is not {title} as its name suggests; pass \
         format='{name}' to learn why, or format='edgelist' if it is an edge list"
    );
    Some(Note { line: head.first_line(), message })
}

fn by_comments(head: &Head, options: &Options) -> Option<Verdict> {
    // Below a banner that is only a comment, a caller may have the line of sizes for a header.
    let is_banner = |line: &[u8]| {
        matrix_market::is_banner(line) && (options.header != Some(true) || line.starts_with(b"%%"))
    };
    if head.top_comments().any(|comment| table::is_declaration(&comment.text)) {
        Some(Known(FileType::EdgeList))
    } else if head.top_comments().any(|comment| is_banner(&comment.text)) {
        Some(Known(FileType::MatrixMarket))
    } else {
        shapes::networkx_adjacency(head)
    }
}

fn among_all(
    lines: &mut Lines<impl Read>,
    head: &Head,
    extension: &str,
    options: &Options,
) -> Result<Verdict> {
    let named = signatures::by_extension(if shapes::is_lgl(head) { "lgl" } else { extension });
    if named.is_none() && !head.rows.is_empty() && head.rows.iter().all(|row| row.is_graph6) {
        return Ok(Known(FileType::Graph6));
    } else if named.is_none() && bit_matrices::is_series(lines)? {
        return Ok(Known(FileType::Matrix));
    } else if let Some(verdict) = signatures::by_content(head, lines)? {
        return Ok(verdict);
    }
    let by_keywords = lines.look_ahead(by_line_kinds)?;
    let is_smiles = |test: fn(&Head) -> bool| options.header.is_none() && test(head);
    Ok(Known(match (by_keywords, named) {
        (Some(known @ (FileType::Dimacs | FileType::Gspan | FileType::EdgeList)), _) => known,
        (_, Some(verdict)) => return Ok(verdict),
        _ if extension == "dre" && head.joined().contains('n') => FileType::Dreadnaut,
        // Of all the formats, only graph6 can hold no graph at all.
        (None, _) => FileType::Graph6,
        _ if is_smiles(smiles::has_column) => FileType::Smiles,
        (Some(FileType::Table), _) if is_smiles(smiles::opens_each_row) => {
            return Err(two_readings(FileType::Smiles));
        }
        _ if is_smiles(smiles::opens_each_row) => FileType::Smiles,
        (Some(by_keywords), _) => match shapes::by_shape(head) {
            Some(verdict) => return Ok(verdict),
            None => match among_tables(lines, head, extension, options)? {
                // Single words that are nothing else are damaged graph6.
                FileType::Table => by_keywords,
                file_type => file_type,
            },
        },
    }))
}

fn among_tables(
    lines: &mut Lines<impl Read>,
    head: &Head,
    extension: &str,
    options: &Options,
) -> Result<FileType> {
    let widths = || head.rows.iter().map(|row| row.cells().count());
    let is_narrow = widths().all(|width| (2..=WIDEST_EDGE).contains(&width));
    let is_rectangular = is_narrow && widths().min() == widths().max();
    let is_named_metis = METIS_EXTENSIONS.contains(&extension) && head.opens_with_numbers();
    let is_named_edges = matches!(extension, "edges" | "edgelist" | "el" | "ncol");
    if is_named_metis && !is_narrow {
        return Ok(FileType::Metis);
    }
    let may_be_metis = head.opens_with_numbers() && options.header.is_none();
    let fit = if may_be_metis { lines.probe(metis::fit)? } else { None };
    if let Some(fit) = fit.filter(|fit| fit.is_complete || fit.edge_count > 0 || is_named_metis) {
        if is_named_metis || !is_rectangular || (fit.n > LARGEST_CHANCE_METIS && fit.edge_count > 0)
        {
            return Ok(FileType::Metis);
        } else if !is_named_edges && fit.n > 0 {
            return Err(two_readings(FileType::Metis));
        }
    }
    let is_block = shapes::is_block_of_numbers(head);
    Ok(match extension {
        "adjlist" => FileType::AdjacencyList,
        "adj" | "adjacency" | "mat" | "matrix" if is_block => FileType::Matrix,
        _ if is_named_edges && is_rectangular && is_block => FileType::EdgeList,
        _ => FileType::Table,
    })
}

fn two_readings(other: FileType) -> FormatError {
    let (title, name) = (other.title(), other.name());
    let choice = format!("pass format='{name}' or format='edgelist'");
    FormatError::new(format!("this could be {title} or an edge list; {choice}"))
}

/// A plain word or a formula can be valid graph6 by chance, so the lines after it get their say.
fn is_surely_graph6(line: &[u8]) -> bool {
    let is_word = line.len() > 2 && line.iter().all(u8::is_ascii_alphabetic);
    graph6::is_well_formed(line) && !is_word && smiles::atom_count(line).is_none()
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
        } else if tag(line) == b"c" {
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
