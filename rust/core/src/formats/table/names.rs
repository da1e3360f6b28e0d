//! From the names in the cells to vertices.

use std::borrow::Cow;
use std::collections::HashMap;

use super::rows::Cell;
use crate::formats::error::{Result, refuse, show, try_collect, try_filled, try_push};
use crate::formats::record::{Name, Note};
use crate::formats::token::{integer, named_vertex_count, utf8, vertex_count, whole_number};
use crate::limits::ensure_memory;

/// What programs write for a missing value.
const MISSING: [&str; 6] = ["NA", "NaN", "nan", "NULL", "#N/A", "<NA>"];
/// Characters that take no room on the screen.
const INVISIBLE: [char; 4] = ['\u{ad}', '\u{200b}', '\u{2060}', '\u{feff}'];
const UNSEEN: u32 = u32::MAX;

/// A name that is text, where it first stands.
struct TextName {
    vertex: usize,
    line: u64,
    is_quoted: bool,
}

pub struct Names<'a> {
    /// Quotes mean text. Elsewhere they mean nothing, as some programs quote every cell.
    is_exact: bool,
    /// Integers from 0 to below `small_limit` are looked up by position, which is much faster.
    vertex_of_small: Vec<u32>,
    small_limit: usize,
    vertex_of_integer: HashMap<i128, u32>,
    vertex_of_text: HashMap<Cow<'a, [u8]>, u32>,
    names: Vec<Name>,
    texts: Vec<TextName>,
    /// The first name that is not a whole number, and its line.
    first_text: Option<(usize, u64)>,
    text_bytes: usize,
    granted_bytes: usize,
}

impl<'a> Names<'a> {
    pub fn new(is_exact: bool, file_size: usize) -> Self {
        Self {
            is_exact,
            vertex_of_small: Vec::new(),
            // The table then takes no more than twice the memory of the text.
            small_limit: file_size / 2,
            vertex_of_integer: HashMap::new(),
            vertex_of_text: HashMap::new(),
            names: Vec::new(),
            texts: Vec::new(),
            first_text: None,
            text_bytes: 0,
            granted_bytes: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn has_text(&self) -> bool {
        self.first_text.is_some()
    }

    pub fn contains(&self, text: &[u8]) -> bool {
        self.vertex_of_text.contains_key(text)
            || integer(text).is_some_and(|v| self.find(v).is_some())
    }

    /// The names that are text, each with its first line and whether it is quoted there.
    pub fn texts(&self) -> impl Iterator<Item = (&str, u64, bool)> {
        self.texts.iter().filter_map(|at| match &self.names[at.vertex] {
            Name::Text(text) => Some((text.as_str(), at.line, at.is_quoted)),
            Name::Integer(_) => None,
        })
    }

    pub fn any_starts_with(&self, byte: u8) -> bool {
        self.vertex_of_text.keys().any(|t| t.starts_with(&[byte]))
    }

    pub fn vertex(&mut self, cell: &Cell<'a>, line: u64) -> Result<u32> {
        let (text, is_text) = (&cell.text, self.is_exact && cell.quoted);
        if let Some(value) = integer(text).filter(|_| !is_text) {
            return self.vertex_of(value);
        } else if let Some(&vertex) = self.vertex_of_text.get(text) {
            return Ok(vertex);
        } else if text.is_empty() && !is_text {
            refuse!("the name of one end of the edge is empty")
        }
        let (name, fresh) = (utf8(text)?, self.names.len());
        self.make_room(name.len())?;
        self.vertex_of_text.insert(text.clone(), fresh as u32);
        try_push(&mut self.texts, TextName { vertex: fresh, line, is_quoted: cell.quoted })?;
        if self.is_exact || whole_number(text).is_none() {
            self.first_text.get_or_insert((fresh, line));
        }
        self.add(Name::Text(name.to_owned()))
    }

    #[inline(always)]
    pub fn vertex_of(&mut self, value: i128) -> Result<u32> {
        match usize::try_from(value).ok().and_then(|small| self.vertex_of_small.get(small)) {
            Some(&vertex) if vertex != UNSEEN => Ok(vertex),
            _ => self.find_or_add(value),
        }
    }

    #[inline(never)]
    fn find_or_add(&mut self, value: i128) -> Result<u32> {
        let fresh = self.names.len() as u32;
        if let Some(small) = usize::try_from(value).ok().filter(|&v| v < self.small_limit) {
            if let Some(more) = (small + 1).checked_sub(self.vertex_of_small.len()) {
                self.vertex_of_small.try_reserve(more)?;
                self.vertex_of_small.resize(small + 1, UNSEEN);
            }
            self.vertex_of_small[small] = fresh;
        } else {
            self.vertex_of_integer.try_reserve(1)?;
            let vertex = *self.vertex_of_integer.entry(value).or_insert(fresh);
            if vertex != fresh {
                return Ok(vertex);
            }
        }
        self.add(Name::Integer(value))
    }

    fn add(&mut self, name: Name) -> Result<u32> {
        let count = vertex_count(self.names.len() as u64 + 1)?;
        try_push(&mut self.names, name)?;
        Ok(count as u32 - 1)
    }

    /// Adds those of the integers from 1 to `n` that no edge names, unless there are other names.
    pub fn complete(&mut self, n: u64) -> Result<()> {
        let range = 1..=named_vertex_count(n, self.names.len())? as i128;
        if self.names.iter().all(|name| matches!(name, Name::Integer(v) if range.contains(v))) {
            range.into_iter().try_for_each(|value| self.vertex_of(value).map(drop))?;
        }
        Ok(())
    }

    /// Copying a name cannot report a lack of memory, so memory is asked for ahead of the copies.
    fn make_room(&mut self, length: usize) -> Result<()> {
        const ALLOCATION_OVERHEAD: usize = 32;
        self.vertex_of_text.try_reserve(1)?;
        self.text_bytes += 2 * (length + ALLOCATION_OVERHEAD);
        if self.text_bytes > self.granted_bytes {
            self.granted_bytes = 2 * self.text_bytes;
            ensure_memory(self.granted_bytes)?;
        }
        Ok(())
    }

    /// Warns of names that are likely to be slips.
    pub fn notes(&self) -> Result<Vec<Note>> {
        let Some((vertex, line)) = self.first_text.filter(|_| !self.is_exact) else {
            return Ok(Vec::new());
        };
        let odd = |name: String, line, reason| Note {
            line,
            message: format!("{name} was read as a name, though {reason}"),
        };
        // A few texts among integers are more often a footer or a spreadsheet's error than names.
        let odd = if 2 * self.texts.len() < self.names.len() {
            Some(odd(self.names[vertex].to_string(), line, "most names here are integers"))
        } else {
            let missing = self.texts().find(|(text, ..)| MISSING.contains(text));
            missing.map(|(text, line, _)| {
                odd(show(text.as_bytes()), line, "it may mark a missing value")
            })
        };
        Ok(odd.into_iter().chain(self.look_alikes()?).collect())
    }

    /// The first two names that differ only in case or in characters that do not show.
    fn look_alikes(&self) -> Result<Option<Note>> {
        ensure_memory(2 * self.text_bytes)?;
        let mut first_with_look = HashMap::new();
        first_with_look.try_reserve(self.texts.len())?;
        for &TextName { vertex, line, .. } in &self.texts {
            let Name::Text(text) = &self.names[vertex] else { continue };
            let look = match text.is_ascii() {
                true => text.to_ascii_lowercase(),
                false => text.replace(INVISIBLE, "").replace('\u{a0}', " ").trim().to_lowercase(),
            };
            let scientific = || {
                look.parse::<f64>()
                    .ok()
                    .filter(|x| look.contains('e') && x.fract() == 0.0)
                    .map(|x| x as i128)
            };
            let integer = whole_number(look.as_bytes())
                .or_else(scientific)
                .and_then(|value| self.find(value));
            let other = integer.unwrap_or(*first_with_look.entry(look).or_insert(vertex));
            if other != vertex {
                let (first, second) = (&self.names[other], &self.names[vertex]);
                let message = format!(
                    "{first} and {second} were read as two nodes, though they differ only in case \
                     or spelling"
                );
                return Ok(Some(Note { line, message }));
            }
        }
        Ok(None)
    }

    fn find(&self, value: i128) -> Option<usize> {
        let small = usize::try_from(value).ok().and_then(|small| self.vertex_of_small.get(small));
        let vertex = small.or(self.vertex_of_integer.get(&value))?;
        (*vertex != UNSEEN).then_some(*vertex as usize)
    }

    /// The names by vertex: in rising order if all are whole numbers, or else as they came. `ends`
    /// are renumbered to match.
    pub fn finish<'e>(self, ends: impl Iterator<Item = &'e mut u32>) -> Result<Vec<Name>> {
        if self.first_text.is_some() {
            return Ok(self.names);
        }
        let value = |name: &Name| match name {
            Name::Integer(value) => *value,
            Name::Text(text) => whole_number(text.as_bytes()).unwrap_or_default(),
        };
        let mut order = try_collect(self.names.iter().map(value).zip(0..u32::MAX))?;
        order.sort_unstable_by_key(|&(value, _)| value);
        let mut new_of_old = try_filled(0, order.len())?;
        let mut sorted = self.names;
        sorted.clear();
        for equal in order.chunk_by(|a, b| a.0 == b.0) {
            equal.iter().for_each(|&(_, old)| new_of_old[old as usize] = sorted.len() as u32);
            sorted.push(Name::Integer(equal[0].0));
        }
        ends.for_each(|end| *end = new_of_old[*end as usize]);
        Ok(sorted)
    }
}
