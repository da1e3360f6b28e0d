//! Which columns hold an edge's ends, its colour, its direction and its graph.

use super::assumptions::Assumptions;
use super::dialect::SAMPLE_ROWS;
use super::rows::{Cell, Row, Rows, are_distinct, has_ends_after_first, is_counter};
use super::vocabulary::{
    TitledEnds, names_attribute, names_color, names_id, says_arc, suggests_color, tells_direction,
};
use crate::formats::error::{FormatError, Result, refuse, show};
use crate::formats::options::{Column, Options};
use crate::formats::token::is_digits;

pub struct Columns<'a> {
    pub ends: [usize; 2],
    /// The caller or the header's titles say which the ends are.
    pub are_ends_named: bool,
    /// The caller says so.
    pub are_stated: bool,
    /// Several columns make a tuple.
    pub colors: Vec<usize>,
    direction: Option<usize>,
    /// In a table of many graphs, the column that says which one a row belongs to.
    pub by: Option<usize>,
    /// A longer row has cells that nobody has said to ignore.
    max_width: usize,
    pub header: Option<Row<'a>>,
}

impl<'a> Columns<'a> {
    /// `rows` are those below the header.
    pub fn choose(
        header: Option<Row<'a>>,
        rows: &Rows,
        options: &Options,
        by: Option<&Column>,
        assumptions: &mut Assumptions,
    ) -> Result<Self> {
        let sample = rows.sample(SAMPLE_ROWS);
        let header = header.map(|header| align(header, &sample, options)).transpose()?;
        let mut columns = Self {
            ends: [0, 1],
            are_ends_named: true,
            are_stated: options.columns.is_some(),
            colors: Vec::new(),
            direction: None,
            by: by.map(|by| position(by, header.as_ref())).transpose()?,
            max_width: usize::MAX,
            header,
        };
        let mut has_other_choice = false;
        if let Some(stated) = &options.columns {
            let found = stated.iter().map(|column| position(column, columns.header.as_ref()));
            let [source, target, colors @ ..] = &found.collect::<Result<Vec<_>>>()?[..] else {
                refuse!("columns must name the source and the target")
            };
            (columns.ends, columns.colors) = ([*source, *target], colors.to_vec());
        } else {
            has_other_choice = columns.find_ends(&sample);
        }
        let width = sample.first().map_or(0, |row| row.cells.len());
        let direction = columns.unused(width).find(|&column| {
            let cells: Vec<_> = sample.iter().map(|row| row.text(column)).collect();
            tells_direction(columns.title(column), &cells)
        });
        columns.direction = direction;
        if !options.edge_labels {
            columns.colors.clear();
        } else if options.columns.is_none() {
            columns.find_color(rows, &sample, assumptions)?;
        }
        if let Some(header) = columns.titles().filter(|_| has_other_choice) {
            let fact = format!("{} does not say which columns are the ends", show(header.raw));
            assumptions.add(header.line, fact, columns.advice());
        }
        Ok(columns)
    }

    /// The header, unless it has only numbers, such as those of the vertices and edges.
    pub fn titles(&self) -> Option<&Row<'a>> {
        self.header.as_ref().filter(|header| !header.texts().into_iter().all(is_digits))
    }

    fn title(&self, column: usize) -> &[u8] {
        self.titles().map_or(&[], |header| header.text(column))
    }

    /// Those of the first `width` columns that have no meaning yet.
    fn unused(&self, width: usize) -> impl Iterator<Item = usize> {
        (0..width).filter(|column| {
            let used = self.ends.iter().chain(&self.colors).chain(&self.direction).chain(&self.by);
            !used.into_iter().any(|used| used == column)
        })
    }

    /// Returns whether other columns could as well be meant.
    fn find_ends(&mut self, sample: &[Row]) -> bool {
        let mut titles = self.header.as_ref().map_or(Vec::new(), Row::texts);
        if let Some(title) = self.by.and_then(|by| titles.get_mut(by)) {
            *title = b"";
        }
        if let Some(ends) = TitledEnds::find(&titles) {
            (self.ends, self.are_ends_named) = (ends.columns, ends.are_certain);
            return !ends.are_certain;
        }
        // pandas and R write their row numbers first, in a column without a title.
        let is_numbered = titles.first().is_some_and(|first| {
            first.is_empty() || (names_attribute(first) && has_ends_after_first(sample))
        });
        let first = usize::from(is_numbered);
        let is_after_by = |column| self.by.is_some_and(|by| (first..=column).contains(&by));
        self.ends = [first, first + 1].map(|column| column + usize::from(is_after_by(column)));
        self.are_ends_named = false;
        let is_end = |column| self.ends.contains(&column);
        let is_attribute = |title| names_attribute(title) || suggests_color(title);
        let width = titles.iter().filter(|title| !title.is_empty()).count();
        width > 2 && titles.iter().enumerate().any(|(c, title)| is_end(c) == is_attribute(title))
    }

    fn find_color(&mut self, rows: &Rows, sample: &[Row], assumed: &mut Assumptions) -> Result<()> {
        let Some(header) = &self.header else {
            self.max_width = 3 + self.direction.iter().chain(&self.by).count();
            self.colors = self.unused(self.max_width).collect();
            return Ok(());
        };
        let (line, raw) = (header.line, header.raw);
        self.max_width = header.cells.len().max(3);
        let is_titled = |&column: &usize| column > 0 || !header.text(0).is_empty();
        let mut others: Vec<_> = self.unused(self.max_width).filter(is_titled).collect();
        let numbers_rows = |&c: &usize| names_id(header.text(c)) && are_distinct(sample, c);
        let id = others.iter().copied().find(numbers_rows);
        // Gephi writes all the columns that it knows, used or not.
        let is_used = |column| rows.any(|row| !row.text(column).is_empty());
        others.retain(|&c| Some(c) != id && (self.direction.is_none() || is_used(c)));
        let is_filled = |&c: &usize| sample.iter().any(|row| !row.text(c).is_empty());
        let named: Vec<_> = others
            .iter()
            .copied()
            .filter(|&c| names_color(header.text(c)))
            .filter(is_filled)
            .collect();
        let mut facts = Vec::new();
        let mut assume =
            |column, fact| facts.push(format!("column {} {fact}", show(header.text(column))));
        match (&others[..], &named[..]) {
            ([], _) => {}
            (&[only], _) if only >= header.written_cells || suggests_color(header.text(only)) => {}
            (&[only], _) if self.titles().is_none() || !is_used(only) => {}
            (&[only], _) => assume(only, "was read as the edge's colour"),
            (_, &[color]) => assume(color, "was read as the edge's colour, and the others ignored"),
            _ => {
                let message = format!(
                    "several columns of {} could be the edge's colour; pass the columns to use, as \
                     in columns=(0, 1, 2), or by='NAME' if one names each row's graph",
                    show(raw)
                );
                return Err(FormatError::new(message).at(line));
            }
        }
        if let (Some(id), None) = (id, self.direction) {
            assume(id, "numbers the rows, and was ignored");
        }
        self.colors = if others.len() < 2 { others } else { named };
        facts.into_iter().for_each(|fact| assumed.add(line, fact, self.advice()));
        Ok(())
    }

    /// The keywords that confirm or change the choice.
    pub fn advice(&self) -> String {
        let colors = self.colors.iter().map(|column| format!(", {column}"));
        let [source, target] = self.ends;
        let is_long = self.by.is_none() && self.titles().is_some_and(|row| row.cells.len() > 2);
        format!(
            "columns=({source}, {target}{}) to confirm this, or the columns that are meant{}",
            colors.collect::<String>(),
            if is_long { ", and by='NAME' if one names each row's graph" } else { "" }
        )
    }

    /// The choice in words.
    pub fn describe(&self, width: usize) -> String {
        let name = |&column: &usize| match self.title(column) {
            b"" => format!("column {column}"),
            title => show(title),
        };
        let colors: Vec<_> =
            self.colors.iter().filter(|&&column| column < width).map(name).collect();
        let [source, target] = self.ends.each_ref().map(name);
        let colors = if colors.is_empty() { "none".into() } else { colors.join(" and ") };
        format!("ends: {source} and {target}; colour: {colors}")
    }

    /// How many columns it takes to have all that are used.
    pub fn used_width(&self) -> usize {
        self.ends.iter().chain(&self.colors).chain(&self.by).max().map_or(0, |last| last + 1)
    }

    /// Whether the ends come first, and nothing but the colour after them.
    pub fn are_in_plain_order(&self) -> bool {
        self.ends == [0, 1]
            && matches!(self.colors[..], [] | [2])
            && self.direction.or(self.by).is_none()
    }

    /// The cells of the source and the target, once the row's shape is checked.
    pub fn ends<'r, 't>(&self, row: &'r Row<'t>) -> Result<[&'r Cell<'t>; 2]> {
        if row.cells.iter().skip(self.max_width).any(|cell| !cell.is_empty()) {
            refuse!(
                "{} is too wide: it has more than two names and a colour; pass columns=(0, 1, 2) \
                 only if each row is a single edge, the delimiter if that was misjudged, or \
                 format='adjlist' or format='matrix' if the file is one of those",
                show(row.raw)
            )
        }
        // pandas' default header, `0,1`, is a good edge too.
        if self.header.as_ref().is_some_and(|top| top.raw == row.raw && !is_digits(top.text(0))) {
            refuse!("the header {} is repeated", show(row.raw))
        }
        match self.ends.map(|column| row.cells.get(column)) {
            [Some(source), Some(target)] => Ok([source, target]),
            _ => refuse!("{} is not an edge, which takes two names", show(row.raw)),
        }
    }

    /// Whether the row is an arc, if a column says so.
    pub fn is_arc(&self, row: &Row) -> Result<Option<bool>> {
        let Some(column) = self.direction else {
            return Ok(None);
        };
        match says_arc(row.text(column), self.title(column)) {
            None => refuse!(
                "{} does not say whether the edge is directed, as other rows do; pass \
                 directed=True or directed=False",
                show(row.text(column))
            ),
            said => Ok(said),
        }
    }
}

/// R's `write.table` starts each row with its name, for which the header has no cell.
fn align<'a>(mut header: Row<'a>, sample: &[Row], options: &Options) -> Result<Row<'a>> {
    let is_wider = |row: &Row| row.cells.len() == header.cells.len() + 1;
    if sample.is_empty()
        || !sample.iter().all(is_wider)
        || header.text(0).iter().all(u8::is_ascii_digit)
    {
        return Ok(header);
    }
    if sample.iter().all(|row| row.cells[0].quoted)
        && are_distinct(sample, 0)
        && header.cells[0].quoted
    {
        header.cells.insert(0, Cell::default());
        header.written_cells += 1;
    } else if is_counter(sample, 0) && options.columns.is_none() {
        let message = format!(
            "the rows have one cell more than the header {}, which could be a row number first or \
             a colour last; pass columns=(1, 2) or columns=(0, 1, 2)",
            show(header.raw)
        );
        return Err(FormatError::new(message).at(header.line));
    }
    Ok(header)
}

fn position(column: &Column, header: Option<&Row>) -> Result<usize> {
    let name = match column {
        Column::Position(position) => return Ok(*position),
        Column::Named(name) => name.as_bytes(),
    };
    let Some(header) = header else {
        refuse!("there is no header in which to find the column {}", show(name))
    };
    let found = header.cells.iter().position(|cell| *cell.text == *name);
    found.ok_or_else(|| {
        let message = format!("there is no column {} in {}", show(name), show(header.raw));
        FormatError::new(message).at(header.line)
    })
}
