//! What the lines on top of an edge list declare about it.

use crate::formats::error::{FormatError, Result, show};
use crate::formats::lines::{is_blank_or_comment, line_length, trim};
use crate::formats::options::Delimiter;
use crate::formats::record::Note;
use crate::formats::token::{natural, words};

/// Opens a file in which nothing is left to guess, as in
/// `# conauto-rs edge list 1: directed, commas`.
const DECLARATION: &[u8] = b"# conauto-rs edge list ";

/// What comments count: two words for vertices, then two for edges.
const COUNTED: [&str; 4] = ["nodes", "vertices", "edges", "arcs"];
/// The words of a comment that are looked at.
const MAX_WORDS: usize = 32;

pub fn is_declaration(line: &[u8]) -> bool {
    line.starts_with(DECLARATION)
}

#[derive(Default)]
pub struct Preamble<'a> {
    /// The file has a declaration: there is no header, every row counts, and quotes mean text.
    pub is_exact: bool,
    /// In the declaration's form 2, an apostrophe that opens a cell marks it as text.
    pub has_text_marks: bool,
    pub directed: bool,
    /// KONECT's first line is `% sym`, `% asym` or `% bip`; the last numbers each side from 1.
    pub is_konect: bool,
    pub is_bipartite: bool,
    /// Its second line may have the number of rows, and then of each side's vertices.
    pub side_sizes: Vec<u64>,
    pub is_from_networkx: bool,
    /// The numbers of vertices and edges that a comment gives, each with its line.
    vertex_count: Option<(u64, u64)>,
    edge_count: Option<(u64, u64)>,
    pub delimiter: Option<Delimiter>,
    /// The text after a declaration or a `sep=` line, and the number of its first line.
    pub rest: &'a [u8],
    pub next_line: u64,
}

impl<'a> Preamble<'a> {
    pub fn read(text: &'a [u8], first_line: u64) -> Result<Self> {
        let mut preamble = Self { rest: text, next_line: first_line, ..Self::default() };
        let (mut unread, mut number) = (text, first_line);
        while !unread.is_empty() && !preamble.is_exact {
            let raw;
            (raw, unread) = unread.split_at(line_length(unread).unwrap_or(unread.len()));
            let line = trim(raw);
            if let Some(declared) = line.strip_prefix(DECLARATION) {
                preamble.declare(declared).map_err(|e| e.at(number))?;
                (preamble.rest, preamble.next_line) = (unread, number + 1);
            } else if let Some(separator) = line.strip_prefix(b"sep=").filter(|s| s.len() <= 1) {
                // Excel's hint. A tab has been trimmed away.
                let byte = *separator.first().unwrap_or(&b'\t');
                preamble.delimiter = Some(Delimiter::Byte(byte));
                (preamble.rest, preamble.next_line) = (unread, number + 1);
            } else if is_blank_or_comment(line) {
                preamble.read_comment(line, number);
            } else {
                break;
            }
            number += 1;
        }
        Ok(preamble)
    }

    /// Whether the comments say that each row is an edge.
    pub fn announces_edges(&self) -> bool {
        self.is_exact || self.is_konect
    }

    fn read_comment(&mut self, comment: &[u8], line: u64) {
        let text = comment.get(1..).unwrap_or_default();
        let words = text.split(|byte| b" \t:=,;".contains(byte)).filter(|word| !word.is_empty());
        let words: Vec<_> = words.take(MAX_WORDS).collect();
        let is_any = |at: usize, known: &[&str]| {
            let word = words.get(at).copied().unwrap_or_default();
            known.iter().any(|known| word.eq_ignore_ascii_case(known.as_bytes()))
        };
        // SNAP writes `# Directed graph`.
        self.directed |= is_any(0, &["asym", "directed"]) && !is_any(1, &["false", "no", "0"]);
        self.is_from_networkx |= comment.starts_with(b"# GMT ");
        let numbers = words.iter().map(|word| natural(Some(word), "a count").ok());
        if let Some(&kind @ (b"sym" | b"asym" | b"bip")) = words.first() {
            (self.is_konect, self.is_bipartite) = (true, kind == b"bip");
        } else if self.is_konect
            && self.edge_count.is_none()
            && let Some([rows, sides @ ..]) = numbers.collect::<Option<Vec<_>>>().as_deref()
        {
            self.edge_count = Some((*rows, line));
            self.side_sizes = sides.to_vec();
        } else {
            let with_line = |count| (count, line);
            self.vertex_count =
                self.vertex_count.or(count_of(&words, &COUNTED[..2]).map(with_line));
            self.edge_count = self.edge_count.or(count_of(&words, &COUNTED[2..]).map(with_line));
        }
    }

    /// Warns if the file has less than its comments say.
    pub fn size_note(&self, vertices: usize, rows: usize) -> Option<Note> {
        let (vertices, rows) = (vertices as u64, rows as u64);
        // Some files count each edge in both directions, and list it once.
        let lacks_rows = |&(count, _): &(u64, u64)| count > rows && count != 2 * rows;
        if let Some((count, line)) = self.edge_count.filter(lacks_rows) {
            let message = format!("the comment says {count} edges, but {rows} follow");
            return Some(Note { line, message });
        }
        let (count, line) = self.vertex_count.filter(|&(count, _)| count > vertices)?;
        let message = format!(
            "the comment says {count} nodes, but the edges name {vertices}; nodes without edges \
             are not in the file, and so not in the graph"
        );
        Some(Note { line, message })
    }

    fn declare(&mut self, declared: &[u8]) -> Result<()> {
        let unknown = || {
            FormatError::new(format!(
                "the declaration {} is damaged, or from a later release",
                show(declared)
            ))
        };
        let mut words = words(declared);
        self.has_text_marks = match words.next() {
            Some(b"1:") => false,
            Some(b"2:") => true,
            _ => return Err(unknown()),
        };
        self.directed = match words.next() {
            Some(b"directed,") => true,
            Some(b"undirected,") => false,
            _ => return Err(unknown()),
        };
        // A spreadsheet pads the line with delimiters when it saves the file again.
        let separator = words.next().unwrap_or_default();
        self.delimiter = Some(match separator.split(|&byte| byte == b',').next() {
            Some(b"commas") => Delimiter::Byte(b','),
            Some(b"tabs") => Delimiter::Byte(b'\t'),
            Some(b"spaces") => Delimiter::Blanks,
            _ => return Err(unknown()),
        });
        self.is_exact = true;
        Ok(())
    }
}

/// The number that stands beside one of `nouns`, as in `Nodes: 5`, `nodes=5` and `5 nodes`.
fn count_of(words: &[&[u8]], nouns: &[&str]) -> Option<u64> {
    let is_noun =
        |word: &&[u8]| nouns.iter().any(|noun| word.eq_ignore_ascii_case(noun.as_bytes()));
    let number = |at: usize| natural(words.get(at).copied(), "a count").ok();
    let noun = words.iter().position(is_noun)?;
    // The first number in the line shows on which side the counts stand.
    let first_number = (0..words.len()).find(|&at| number(at).is_some())?;
    let is_counted = |at: usize| {
        words
            .get(at)
            .is_some_and(|word| COUNTED.iter().any(|n| word.eq_ignore_ascii_case(n.as_bytes())))
    };
    if first_number > 0 && is_counted(first_number - 1) {
        number(noun + 1)
    } else {
        number(noun.checked_sub(1)?)
    }
}
