//! Numbers as spreadsheets format them.

use crate::formats::token::is_digits;

/// What groups thousands whatever the decimal mark is.
const GROUP_MARKS: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\''];
/// Longer cells are not taken for formatted numbers.
const LONGEST_FORMATTED: usize = 64;

/// Respells a number such as `1.234,5`, given its marks. `None` if it is not one, or is plain.
pub fn plain_number(text: &str, decimal: char, group: char) -> Option<String> {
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
    // Nobody groups the thousands of 0.125: its mark is a decimal one.
    let is_leading = groups[0].len() <= 3 && !groups[0].starts_with('0');
    let is_grouped = is_leading && groups[1..].iter().all(|group| group.len() == 3);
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
