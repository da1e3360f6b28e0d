//! Rows of two small integers and perhaps a number, which are most rows of large files. They are
//! read in one pass over their bytes; any other row is left to the general reader.

use crate::formats::options::Delimiter;

/// More digits might not fit 64 bits.
const MAX_DIGITS: usize = 19;

pub struct PlainRow<'a> {
    pub ends: [u64; 2],
    /// The third cell, if there is one.
    pub number: &'a [u8],
}

/// The bytes that can separate the cells of a plain row, unless the options make other use of the
/// characters of numbers.
pub fn separators(delimiter: Delimiter, comments: &[u8]) -> Option<[u8; 2]> {
    match delimiter {
        _ if comments.iter().any(u8::is_ascii_digit) => None,
        Delimiter::Blanks => Some([b' ', b'\t']),
        Delimiter::Byte(byte) => b"\t,;|".contains(&byte).then_some([byte; 2]),
    }
}

/// The row at the start of `text`, and the text after its line end.
#[inline(always)]
pub fn split_row<'a>(text: &'a [u8], separators: [u8; 2]) -> Option<(PlainRow<'a>, &'a [u8])> {
    let after_separator = |text: &'a [u8]| match text {
        [byte, rest @ ..] if *byte == separators[0] || *byte == separators[1] => {
            Some(rest.strip_prefix(b" ").unwrap_or(rest))
        }
        _ => None,
    };
    let (source, text) = split_integer(text)?;
    let (target, text) = split_integer(after_separator(text)?)?;
    let (number, text) = match after_separator(text) {
        Some(text) => {
            let is_numeric = |byte: &&u8| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'e');
            text.split_at(text.iter().take_while(is_numeric).count())
        }
        None => (&[][..], text),
    };
    match text {
        [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] => {
            Some((PlainRow { ends: [source, target], number }, rest))
        }
        _ => None,
    }
}

/// The digits at the start of `text`, unless they have a leading zero.
#[inline(always)]
fn split_integer(text: &[u8]) -> Option<(u64, &[u8])> {
    const EACH_BYTE: u64 = u64::from_le_bytes([1; 8]);
    // Eight bytes at once: a loop over digits would be mispredicted wherever the length changes.
    let digits = u64::from_le_bytes(*text.first_chunk()?) ^ (EACH_BYTE * u64::from(b'0'));
    let above_nine = (digits.wrapping_add(EACH_BYTE * (0x80 - 10)) | digits) & (EACH_BYTE * 0x80);
    let mut length = above_nine.trailing_zeros() as usize / 8;
    if length == 0 || (text[0] == b'0' && length > 1) {
        return None;
    }
    // Neighbours are joined into numbers of two digits, then of four, then of eight.
    let mut value = digits << (64 - 8 * length);
    value = (value.wrapping_mul(10) + (value >> 8)) & 0x00ff_00ff_00ff_00ff;
    value = (value.wrapping_mul(100) + (value >> 16)) & 0x0000_ffff_0000_ffff;
    value = (value.wrapping_mul(10_000) + (value >> 32)) & 0xffff_ffff;
    while length >= 8
        && let Some(digit @ b'0'..=b'9') = text.get(length)
    {
        if length == MAX_DIGITS {
            return None;
        }
        value = 10 * value + u64::from(digit - b'0');
        length += 1;
    }
    Some((value, &text[length..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_of_every_length_before_every_byte() {
        for digits in ["1234567890123456789", "9999999999999999999", "1000000000000000000"] {
            for length in 1..=MAX_DIGITS {
                for after in (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit()) {
                    let rest = [after, b'7', 0xff, b'7', b'7', b'7', b'7', b'7'];
                    let text = [&digits.as_bytes()[..length], &rest].concat();
                    let expected = digits[..length].parse().unwrap();
                    assert_eq!(split_integer(&text), Some((expected, &rest[..])));
                }
            }
        }
    }

    #[test]
    fn other_spellings_are_left_alone() {
        for text in ["007", "-1", "", "x", "99999999999999999999"] {
            assert_eq!(split_integer(format!("{text},        ").as_bytes()), None, "{text}");
        }
        assert_eq!(split_integer(b"0,      ").map(|(value, _)| value), Some(0));
    }
}
