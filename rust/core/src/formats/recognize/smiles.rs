//! Whether text is spelled like SMILES. Whether it makes chemical sense is for RDKit to say.

use super::head::{Head, Line};
use crate::formats::pattern::{Pattern, pattern};

/// Shorter formulas are ordinary names too often: `C`, `NO`, `OS`.
const FEWEST_TELLING_ATOMS: usize = 3;
/// What a column of formulas is called, in any case. Of several in one table, the first counts.
pub const SMILES_COLUMNS: [&str; 5] =
    ["smiles", "canonical_smiles", "canonicalsmiles", "isomeric_smiles", "isomericsmiles"];
/// An atom, a ring's number, a bracket or a bond.
static TOKEN: Pattern =
    pattern(r"\[[^\]]*[A-Za-z][^\]]*\]|Cl|Br|[BCNOPSFI*bcnops]|%\d\d|[\d()]|[-=#:/\\.<>]");

/// The number of atoms, if the word has only SMILES tokens and closes its branches and rings.
pub fn atom_count(word: &[u8]) -> Option<usize> {
    let mut rest = std::str::from_utf8(word).ok()?;
    let (mut atoms, mut depth, mut open_rings, mut is_aromatic) = (0, 0usize, None, false);
    while !rest.is_empty() {
        let token;
        (token, rest) = rest.split_at(TOKEN.find(rest)?.len());
        match token.as_bytes()[0] {
            b'[' | b'*' | b'A'..=b'Z' => atoms += 1,
            b'a'..=b'z' => (atoms, is_aromatic) = (atoms + 1, true),
            _ if atoms == 0 => return None,
            b'(' => depth += 1,
            b')' => depth = depth.checked_sub(1)?,
            b'%' | b'0'..=b'9' => {
                let ring: u8 = token.trim_start_matches('%').parse().ok()?;
                *open_rings.get_or_insert(0u128) ^= 1 << ring;
            }
            _bond if rest.is_empty() => return None,
            _bond => {}
        }
    }
    (depth == 0 && open_rings.map_or(!is_aromatic, |open| open == 0)).then_some(atoms)
}

fn is_formula(word: &[u8]) -> bool {
    !word.is_empty() && atom_count(word).is_some()
}

/// Genes are called FOS and INS, but seldom with a bond, a ring or a chain of carbons.
fn is_telling(word: &[u8]) -> bool {
    let has_chain = word.windows(2).any(|pair| pair == b"CC");
    atom_count(word) >= Some(FEWEST_TELLING_ATOMS)
        && (has_chain || !word.iter().all(u8::is_ascii_alphabetic))
}

/// Whether a row names one column of SMILES, and does not head a table of edges.
fn is_header(row: &Line) -> bool {
    let is_any =
        |cell: &[u8], names: &[&str]| names.iter().any(|n| cell.eq_ignore_ascii_case(n.as_bytes()));
    let is_name = |cell: &[u8]| {
        let cell = cell.strip_prefix(b"\"").and_then(|c| c.strip_suffix(b"\"")).unwrap_or(cell);
        is_any(cell, &SMILES_COLUMNS)
    };
    let is_target = |cell: &[u8]| is_any(cell, &["target", "to", "dst"]);
    let is_end = |cell: &[u8]| is_target(cell) || is_any(cell, &["source", "from", "src"]);
    // In `id,smiles,target`, the target is what a model is to predict.
    let is_edge_table = row.cells().any(is_target)
        && match row.cells().position(is_name) {
            Some(0) => false,
            Some(1) => row.cells().take(1).any(is_end),
            _ => true,
        };
    row.cells().filter(|cell| is_name(cell)).count() == 1 && !is_edge_table
}

/// Whether the rows are a table with a column of SMILES, perhaps below a title.
pub fn has_column(head: &Head) -> bool {
    let Some(header) = head.rows.iter().position(is_header) else {
        return false;
    };
    let below = &head.rows[header + 1..];
    let count_rows_with = |test: fn(&[u8]) -> bool| {
        let passes = |cell: &[u8]| {
            cell.split(|&byte| byte == b'"').find(|part| !part.is_empty()).is_some_and(test)
        };
        below.iter().filter(|row| row.cells().any(passes)).count()
    };
    let formulas = count_rows_with(is_formula);
    if header == 0 {
        formulas > 0 || below.is_empty()
    } else {
        // Further down, "smiles" may be one word in a network of words.
        2 * formulas > below.len() && count_rows_with(is_telling) > 0
    }
}

/// Whether each row opens with a formula, and the rows do not look like edges between such words.
pub fn opens_each_row(head: &Head) -> bool {
    let cell = |column| move |row| Line::cells(row).nth(column).unwrap_or_default();
    let (formulas, names) = (head.rows.iter().map(cell(0)), head.rows.iter().map(cell(1)));
    formulas.clone().all(is_formula)
        && formulas.clone().any(is_telling)
        && !names.clone().all(is_formula)
        && !names.clone().any(|name| formulas.clone().any(|formula| formula == name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_and_names() {
        for (word, atoms) in [("CCO", 3), ("c1ccccc1Cl", 7), ("F/C=C\\F", 4), ("[Na+].[Cl-]", 2)] {
            assert_eq!(atom_count(word.as_bytes()), Some(atoms), "{word}");
        }
        for word in ["bob", "C1", "CC(", "Alice", "12", "[1]", "C-", "C)("] {
            assert_eq!(atom_count(word.as_bytes()), None, "{word}");
        }
    }
}
