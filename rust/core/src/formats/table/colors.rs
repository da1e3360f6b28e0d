//! From the cells beside the names to an edge's colour.

use super::rows::{Cell, Row};
use crate::formats::error::{Result, refuse, show};
use crate::formats::options::Decimal;
use crate::formats::record::Note;
use crate::formats::token::{is_digits, push_number, push_text, utf8};
use crate::graph::color;

/// What groups thousands whatever the decimal mark is.
const GROUP_MARKS: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\''];
/// Longer cells are not taken for formatted numbers.
const LONGEST_FORMATTED: usize = 64;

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

/// Respells a number such as `1.234,5`, given its marks. `None` if it is not one, or is plain.
fn plain_number(text: &str, decimal: char, group: char) -> Option<String> {
    let is_plain = text.bytes().all(|b| b.is_ascii_digit() || (b == b'.' && decimal == '.'));
    if is_plain || text.len() > LONGEST_FORMATTED {
        return None;
    }
    let (sign, unsigned) = text.split_at(usize::from(text.starts_with(['-', '+'])));
    let (whole, fraction) = match unsigned.split_once(decimal) {
        Some((whole, fraction)) => (whole, Some(fraction)),
        None => (unsigned, None),
    };
    let groups: Vec<_> = whole.split(|c| c == group || GROUP_MARKS.contains(&c)).collect();
    let is_grouped = groups[0].len() <= 3 && groups[1..].iter().all(|group| group.len() == 3);
    if !groups.iter().all(|group| is_digits(group.as_bytes())) || (groups.len() > 1 && !is_grouped)
    {
        return None;
    }
    let mut plain = sign.to_owned() + &groups.concat();
    if let Some(fraction) = fraction {
        plain = format!("{plain}.{fraction}");
    }
    plain.parse::<f64>().is_ok().then_some(plain)
}
