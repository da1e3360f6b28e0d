//! The text of a query as a colour. Queries are not solved: only the spellings that depend on the
//! order of atoms or of operands are made alike.

/// SMARTS operators, from the loosest.
const OPERATORS: [char; 3] = [';', ',', '&'];

/// An atom's query without its brackets, map number and chirality; `None` for a bare wildcard,
/// which is how mol files spell a dummy atom.
pub(super) fn atom_query(smarts: &str) -> Option<String> {
    let text = smarts.strip_prefix('[').and_then(|text| text.strip_suffix(']')).unwrap_or(smarts);
    let text = match text.rsplit_once(':') {
        Some((text, map)) if map.bytes().all(|byte| byte.is_ascii_digit()) => text,
        _ => text,
    };
    (text != "*").then(|| sorted(&split_outside(text, '@').concat(), &OPERATORS))
}

/// A bond's query without its direction.
pub(super) fn bond_query(smarts: &str) -> String {
    sorted(&smarts.replace(['/', '\\'], "-").replace("<-", "->"), &OPERATORS)
}

fn sorted(text: &str, operators: &[char]) -> String {
    let Some((&operator, tighter)) = operators.split_first() else {
        return text.to_owned();
    };
    let mut operands: Vec<String> =
        split_outside(text, operator).into_iter().map(|part| sorted(part, tighter)).collect();
    operands.sort();
    operands.join(&operator.to_string())
}

/// Splits at each `separator` that is not inside a recursive query.
fn split_outside(text: &str, separator: char) -> Vec<&str> {
    let mut depth = 0;
    let is_cut = |symbol: char| {
        depth += i32::from(symbol == '(') - i32::from(symbol == ')');
        symbol == separator && depth == 0
    };
    text.split(is_cut).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_order_of_operands_is_forgotten() {
        assert_eq!(atom_query("[Cl,Br;X1:12]"), atom_query("[X1;Br,Cl]"));
        assert_ne!(atom_query("[C,N&X3]"), atom_query("[C,N;X3]"));
        assert_eq!(atom_query("[C@@&$(C@[O,N:1])]").unwrap(), "$(C@[O,N:1])&C");
        assert_eq!((atom_query("*"), atom_query("[*:1]")), (None, None));
        assert_eq!(bond_query("=,/"), "-,=");
    }
}
