//! From the cells beside the names to an edge's colour.

use super::numbers::plain_number;
use super::rows::{Cell, Row};
use crate::formats::error::{Result, refuse, show};
use crate::formats::options::Decimal;
use crate::formats::record::Note;
use crate::formats::token::{push_number, push_text, utf8};
use crate::graph::color;

pub struct Colors {
    /// Quotes mean text, and numbers are spelled as a program spells them.
    is_exact: bool,
    decimal: Option<Decimal>,
    color: Vec<u8>,
    numbers: usize,
    texts: usize,
    first_text: Option<(u64, String)>,
    /// The attribute in the dicts of a networkx file.
    attribute: Option<String>,
}

impl Colors {
    pub fn new(is_exact: bool, decimal: Option<Decimal>) -> Self {
        Self {
            is_exact,
            decimal,
            color: Vec::new(),
            numbers: 0,
            texts: 0,
            first_text: None,
            attribute: None,
        }
    }

    /// The colour in `columns` of the row; an empty cell is no colour.
    pub fn read(&mut self, row: &Row, columns: &[usize]) -> Result<&[u8]> {
        self.color.clear();
        let is_tuple = columns.len() > 1;
        if is_tuple {
            color::push_tuple(&mut self.color, columns.len());
        }
        for &column in columns {
            let before = self.color.len();
            if let Some(cell) = row.cells.get(column) {
                self.push(cell, (!is_tuple).then_some(row.line))?;
            }
            if is_tuple && self.color.len() == before {
                color::push_none_item(&mut self.color);
            }
        }
        Ok(&self.color)
    }

    /// The colour in one cell without quotes.
    pub fn read_one(&mut self, text: &[u8], line: u64) -> Result<&[u8]> {
        self.color.clear();
        self.push(&Cell { text: text.into(), quoted: false }, Some(line))?;
        Ok(&self.color)
    }

    /// With `counted_at`, the cell and its line are remembered for [`Self::note`].
    fn push(&mut self, cell: &Cell, counted_at: Option<u64>) -> Result<()> {
        let text = utf8(&cell.text)?;
        if self.is_exact && cell.quoted {
            return push_text(&mut self.color, text);
        }
        if text.is_empty() || text == "{}" {
            return Ok(());
        }
        if text.starts_with("{'") {
            return self.push_attribute(text);
        }
        if self.push_number(text)? {
            self.numbers += 1;
            return Ok(());
        }
        if let Some(line) = counted_at {
            self.texts += 1;
            self.first_text.get_or_insert_with(|| (line, show(&cell.text)));
        }
        push_text(&mut self.color, text)
    }

    fn push_number(&mut self, text: &str) -> Result<bool> {
        let point = plain_number(text, '.', ',');
        let comma = || plain_number(text, ',', '.');
        let plain = match self.decimal {
            _ if self.is_exact => None,
            Some(Decimal::Point) => point,
            Some(Decimal::Comma) => comma(),
            None if text.contains(',') && comma().is_some() => refuse!(
                "the comma in {} could be a decimal mark or group thousands; pass decimal=',' \
                 or decimal='.' to name the decimal mark",
                show(text.as_bytes())
            ),
            None => point,
        };
        Ok(push_number(&mut self.color, plain.as_deref().unwrap_or(text)))
    }

    /// Reads a networkx dict of one attribute, such as `{'weight': 2}`, as that attribute's value.
    fn push_attribute(&mut self, dict: &str) -> Result<()> {
        let entry = dict.strip_suffix('}').and_then(|d| d.split_once("': "));
        let (key, value) = entry.map_or(("", ""), |(key, value)| (&key[1..], value));
        let unquoted = value.strip_prefix('\'').and_then(|v| v.strip_suffix('\''));
        match (value, unquoted) {
            ("None", _) => {}
            ("True" | "False", _) => color::push_int(&mut self.color, (value == "True").into()),
            (_, Some(text)) if !text.contains(['\'', '\\']) => push_text(&mut self.color, text)?,
            _ if push_number(&mut self.color, value) => {}
            _ => refuse!(
                "{} is not a single number or text to take as the edge's colour; pass \
                 edge_labels=False, or read the file with networkx and pass edge_attr",
                show(dict.as_bytes())
            ),
        }
        let first_key = self.attribute.get_or_insert_with(|| key.to_owned());
        if first_key != key {
            refuse!(
                "{} has another attribute than the {}' above; pass edge_labels=False, or read the \
                 file with networkx and pass edge_attr",
                show(dict.as_bytes()),
                first_key
            )
        }
        Ok(())
    }

    /// Text among numbers is more often a slip or a missing value than a colour.
    pub fn note(&self) -> Option<Note> {
        let (line, text) = self.first_text.as_ref()?;
        (!self.is_exact && self.texts <= self.numbers).then(|| Note {
            line: *line,
            message: format!("the colour {text} was read as text, though others are numbers"),
        })
    }
}
