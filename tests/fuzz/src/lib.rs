//! What the fuzz targets share. No input may panic or abort, and what is read must survive
//! being written and read again.

mod allocator;

use std::io::Read;

use conauto_core::Graph;
use conauto_core::formats::graph6::{self, Flavor};
use conauto_core::formats::{
    Column, Decimal, Delimiter, FileType, Hints, Options, Reader, Record, dimacs, sivalab,
};

/// A few bytes can describe a larger graph, which is built but not written again.
const LARGEST_CHECKED: usize = 300;
/// Bytes at the start of an input that choose the options.
const OPTION_BYTES: usize = 3;
const NAMES: [&str; 8] =
    ["a", "a.graph", "a.mtx", "a.dre", "a.adj", "a.adjlist", "a.edges", "a.smi"];

/// Splits an input into options and a file. Three spaces mean the defaults.
pub fn split_options(data: &[u8]) -> Option<(Options, &[u8])> {
    let (choices, file) = data.split_first_chunk::<OPTION_BYTES>()?;
    let [flags, table, marks] = choices.map(|byte| usize::from(byte ^ b' '));
    let tristate = |bits: usize| [None, Some(true), Some(false), None][bits % 4];
    let named = |name: &str| Column::Named(name.into());
    let options = Options {
        format: None,
        directed: tristate(flags),
        multigraph: tristate(flags >> 2),
        node_labels: flags & 16 == 0,
        edge_labels: flags & 32 == 0,
        header: tristate(flags >> 6),
        skip_lines: (table % 4) as u64,
        delimiter: match table >> 2 & 7 {
            1 => Some(Delimiter::Blanks),
            2 => Some(Delimiter::Byte(b',')),
            3 => Some(Delimiter::Byte(b'\t')),
            _ => None,
        },
        columns: match table >> 5 {
            1 => Some([2, 0].map(Column::Position).into()),
            2 => Some([0, 1, 3, 2].map(Column::Position).into()),
            3 => Some(vec![named("a"), named("b"), Column::Position(2)]),
            _ => None,
        },
        comments: (marks & 1 == 1).then(Vec::new),
        decimal: [None, Some(Decimal::Point), Some(Decimal::Comma), None][marks >> 1 & 3],
    };
    Some((options, file))
}

/// Hands out a few bytes at a time, so that lines and line ends straddle reads.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = buffer.len().min(1 + self.0.len() % 7);
        self.0.read(&mut buffer[..count])
    }
}

/// Reads an input as a file of this type, or of whatever type it seems to have.
pub fn read_file(data: &[u8], file_type: Option<FileType>) {
    let Some((options, file)) = split_options(data) else {
        return;
    };
    // The last of the option bytes also chooses the file's name.
    let name = NAMES[usize::from(data[OPTION_BYTES - 1] ^ b' ') >> 3 & 7];
    let hints = file_type.into_iter().fold(Hints::default().file_name(name), Hints::file_type);
    let Ok(reader) = Reader::with_hints(Trickle(file), options, &hints) else {
        return;
    };
    for record in reader {
        match record {
            Ok(record) if record.graph.n() > LARGEST_CHECKED => return,
            Ok(record) => check_record(&record),
            Err(error) => assert!(error.line.is_none_or(|line| line <= 1 + file.len() as u64)),
        }
    }
}

pub fn check_record(record: &Record) {
    if let Some(names) = &record.names {
        let distinct: std::collections::BTreeSet<_> = names.iter().collect();
        assert_eq!((names.len(), distinct.len()), (record.graph.n(), record.graph.n()));
    }
    check_graph(&record.graph);
}

/// Every format that accepts the graph gives the same relation and colours back.
pub fn check_graph(graph: &Graph) {
    if graph.n().max(graph.edge_count()) > LARGEST_CHECKED {
        return;
    }
    let stored = graph.to_bytes().unwrap();
    let assert_same = |other: Graph| assert_eq!(other.to_bytes().unwrap(), stored);
    assert_same(Graph::from_certificate(&stored).unwrap());
    for flavor in [Flavor::Graph6, Flavor::Sparse6, Flavor::Digraph6] {
        if let Ok(line) = graph6::encode(graph, flavor) {
            assert_same(graph6::parse(&line).unwrap());
        }
    }
    if let Ok(file) = sivalab::encode(graph) {
        assert_same(sivalab::parse(&file, &Options::default()).unwrap());
    }
    if let Ok(file) = dimacs::encode(graph) {
        let mut reader = Reader::new(&file[..], Options::default()).unwrap();
        assert_same(reader.next().unwrap().unwrap().graph);
    }
}
