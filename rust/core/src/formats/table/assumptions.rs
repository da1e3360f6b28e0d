//! The record of what was assumed in reading a table, and the one message that states it.

use crate::formats::record::Note;

/// What separates a message's facts from the keywords that it advises.
const ADVICE: &str = "; pass ";

#[derive(Default)]
pub struct Assumptions {
    notes: Vec<Note>,
    /// The lines that were skipped though they could be rows, in words.
    pub skipped_lines: Option<String>,
    has_those_of_a_graph: bool,
}

impl Assumptions {
    /// `advice` names the keywords that confirm or change the assumption, and may be empty.
    pub fn add(&mut self, line: u64, fact: impl AsRef<str>, advice: impl AsRef<str>) {
        let (fact, advice) = (fact.as_ref(), advice.as_ref());
        let message =
            if advice.is_empty() { fact.into() } else { format!("{fact}{ADVICE}{advice}") };
        self.notes.push(Note { line, message });
    }

    /// Takes those of one graph among many, unless an earlier one had any.
    pub fn extend_once(&mut self, of_graph: Self) {
        if !self.has_those_of_a_graph && !of_graph.notes.is_empty() {
            self.has_those_of_a_graph = true;
            self.notes.extend(of_graph.notes);
            self.skipped_lines = self.skipped_lines.take().or(of_graph.skipped_lines);
        }
    }

    /// The assumptions, then the `reading` that they led to, then all their advice. The reader is
    /// silent only if there is none.
    pub fn into_note(self, reading: String) -> Option<Note> {
        let line = self.notes.first()?.line;
        let (mut facts, mut advice) = (Vec::new(), Vec::new());
        for note in &self.notes {
            let (fact, keywords) = note.message.rsplit_once(ADVICE).unwrap_or((&note.message, ""));
            facts.push(match note.line == line {
                true => fact.to_owned(),
                false => format!("line {}: {fact}", note.line),
            });
            if !keywords.is_empty() && !advice.contains(&keywords) {
                advice.push(keywords);
            }
        }
        let reading: Vec<_> = [reading].into_iter().chain(self.skipped_lines).collect();
        let opening = if advice.is_empty() { "" } else { ADVICE };
        let message = format!(
            "{} (read as {}){opening}{}",
            facts.join("; "),
            reading.join("; "),
            advice.join("; or ")
        );
        Some(Note { line, message })
    }
}

impl Extend<Note> for Assumptions {
    fn extend<T: IntoIterator<Item = Note>>(&mut self, notes: T) {
        self.notes.extend(notes);
    }
}
