//! The frequent edges of all graphs: as lists and, in small graphs, also as sets of neighbours.

use conauto_core::Error;

use crate::memory::reserve;
use crate::prefetch::prefetch;

pub(super) const WORD_BITS: usize = u64::BITS as usize;
/// The words of a set of vertices, for each size of a small graph. A byte names any of its vertices.
const WORDS_PER_SET: [usize; 3] = [1, 2, 4];
/// Sets are kept for so many of the collection's commonest types, and of those in one graph.
const MAX_COMMON_TYPES: usize = 256;
const MAX_TABLES_PER_GRAPH: usize = 32;
/// In place of a table's number: the graph has no such edge, or has them in its lists alone.
const ABSENT: u8 = u8::MAX;
const NO_TABLE: u8 = u8::MAX - 1;

/// An edge, seen from one of its ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    pub edge_type: u32,
    pub to: u32,
}

/// Where a graph's parts start.
struct Header {
    first_vertex: usize,
    first_word: usize,
    n: u32,
    words_per_set: u32,
}

pub(super) struct RowStore {
    /// The common types are `first_common..type_count`.
    first_common: usize,
    type_count: usize,
    headers: Vec<Header>,
    offsets: Vec<usize>,
    links: Vec<Link>,
    first_twins: Vec<u32>,
    /// For each graph, the number of each common type's table.
    table_numbers: Vec<u8>,
    /// A table is each vertex's set of neighbours by one type.
    tables: Vec<u64>,
}

impl RowStore {
    pub fn new(type_count: usize) -> Self {
        let (offsets, (headers, links, first_twins, table_numbers, tables)) =
            (vec![0], Default::default());
        let first_common = type_count.saturating_sub(MAX_COMMON_TYPES);
        Self {
            first_common,
            type_count,
            headers,
            offsets,
            links,
            first_twins,
            table_numbers,
            tables,
        }
    }

    pub fn len(&self) -> usize {
        self.headers.len()
    }

    /// Adds a graph: each vertex's first twin, and each link with its vertex, in increasing order.
    pub fn push(&mut self, first_twins: &[u32], links: &[(u32, Link)]) -> Result<(), Error> {
        let n = first_twins.len();
        let words = WORDS_PER_SET.into_iter().find(|words| n <= words * WORD_BITS).unwrap_or(0);
        let numbers = &mut [ABSENT; MAX_COMMON_TYPES][..self.type_count - self.first_common];
        let common = |link: &Link| (link.edge_type as usize).checked_sub(self.first_common);
        links.iter().filter_map(|(_, link)| common(link)).for_each(|at| numbers[at] = NO_TABLE);
        let present = numbers.iter_mut().rev().filter(|number| **number == NO_TABLE && words > 0);
        let tables = present
            .take(MAX_TABLES_PER_GRAPH)
            .zip(0..)
            .map(|(number, next)| *number = next)
            .count();

        let (first_vertex, first_word) = (self.offsets.len() - 1, self.tables.len());
        reserve(&mut self.headers, 1)?;
        reserve(&mut self.offsets, n)?;
        reserve(&mut self.links, links.len())?;
        reserve(&mut self.table_numbers, numbers.len())?;
        reserve(&mut self.tables, tables * n * words)?;
        reserve(&mut self.first_twins, n)?;
        self.first_twins.extend_from_slice(first_twins);
        self.table_numbers.extend_from_slice(numbers);
        self.tables.resize(first_word + tables * n * words, 0);
        for &(from, link) in links {
            self.offsets.resize(first_vertex + from as usize + 1, self.links.len());
            self.links.push(link);
            if let Some(number) =
                common(&link).map(|at| numbers[at]).filter(|&number| number != NO_TABLE)
            {
                let (set, to) = (usize::from(number) * n + from as usize, link.to as usize);
                self.tables[first_word + set * words + to / WORD_BITS] |= 1 << (to % WORD_BITS);
            }
        }
        self.offsets.resize(first_vertex + n + 1, self.links.len());
        self.headers.push(Header {
            first_vertex,
            first_word,
            n: n as u32,
            words_per_set: words as u32,
        });
        Ok(())
    }

    /// False only if the graph has no edge of this type.
    #[inline]
    pub fn may_have(&self, graph: u32, edge_type: u32) -> bool {
        let start = graph as usize * (self.type_count - self.first_common);
        let common = (edge_type as usize).checked_sub(self.first_common);
        common.is_none_or(|common| self.table_numbers[start + common] != ABSENT)
    }

    #[inline]
    pub fn get(&self, graph: u32) -> Rows<'_> {
        let common = self.type_count - self.first_common;
        let table_numbers = &self.table_numbers[graph as usize * common..][..common];
        let Header { first_vertex, first_word, n, words_per_set } = self.headers[graph as usize];
        Rows {
            store: self,
            first_vertex,
            n,
            words_per_set,
            table_numbers,
            tables: &self.tables[first_word..],
        }
    }
}

/// The frequent edges of one graph.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    store: &'a RowStore,
    first_vertex: usize,
    n: u32,
    words_per_set: u32,
    table_numbers: &'a [u8],
    tables: &'a [u64],
}

impl<'a> Rows<'a> {
    pub fn n(&self) -> u32 {
        self.n
    }

    /// One of [`WORDS_PER_SET`], or 0 if the graph is too large for sets.
    pub fn words_per_set(&self) -> u32 {
        self.words_per_set
    }

    /// The least vertex that an automorphism exchanges with `v` alone. Twins are consecutive.
    #[inline]
    pub fn first_twin(&self, v: u32) -> u32 {
        self.store.first_twins[self.first_vertex + v as usize]
    }

    /// In increasing order.
    #[inline]
    pub fn links(&self, v: u32) -> &'a [Link] {
        let (offsets, v) = (&self.store.offsets, self.first_vertex + v as usize);
        &self.store.links[offsets[v]..offsets[v + 1]]
    }

    #[inline]
    pub fn links_of_type(&self, v: u32, edge_type: u32) -> &'a [Link] {
        let links = self.links(v);
        let links = &links[links.partition_point(|link| link.edge_type < edge_type)..];
        &links[..links.partition_point(|link| link.edge_type == edge_type)]
    }

    #[inline]
    fn table_number(&self, edge_type: u32) -> u8 {
        let common = (edge_type as usize).wrapping_sub(self.store.first_common);
        self.table_numbers.get(common).copied().unwrap_or(NO_TABLE)
    }

    /// Fetches the table of this type, as far as a molecule's commonly goes.
    #[inline]
    pub fn prefetch_table(&self, edge_type: u32) {
        let start =
            usize::from(self.table_number(edge_type)) * (self.n * self.words_per_set) as usize;
        prefetch(&self.tables[start.min(self.tables.len())..], 4);
    }

    /// Each vertex's neighbours by this type.
    #[inline]
    pub fn table<const W: usize>(&self, edge_type: u32) -> Option<&'a [[u64; W]]> {
        let (number, words) = (self.table_number(edge_type), self.n as usize * W);
        (W > 0 && number < NO_TABLE)
            .then(|| self.tables[usize::from(number) * words..][..words].as_chunks().0)
    }
}
