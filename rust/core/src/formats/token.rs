//! The words of a line, as numbers and as colours.

use dashu_int::UBig;

use super::error::{Result, refuse, show};
use super::record::Record;
use crate::error::{Error, MAX_VERTICES};
use crate::graph::color;
use crate::limits::ensure_memory;

/// Longer runs of digits are text: Python would refuse to print them as numbers.
const MAX_DIGITS: usize = 4300;
const MAX_COLOR_BYTES: usize = 4 << 20;

pub fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

pub fn is_digits(word: &[u8]) -> bool {
    !word.is_empty() && word.iter().all(u8::is_ascii_digit)
}

/// The integer that is spelled exactly so. `007` is not one, since it would not come back.
pub fn integer(text: &[u8]) -> Option<i128> {
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    if !is_digits(digits) || (digits[0] == b'0' && text != b"0") {
        return None;
    }
    std::str::from_utf8(text).ok()?.parse().ok()
}

/// An integer, perhaps with the `.0` that a column of floats gives it.
pub fn whole_number(text: &[u8]) -> Option<i128> {
    integer(text.strip_suffix(b".0").unwrap_or(text))
}

pub fn is_number(word: &[u8]) -> bool {
    std::str::from_utf8(word).is_ok_and(|text| text.parse::<f64>().is_ok())
}

/// Whether two names are built alike: `a` and `b`, `n1` and `n2`, or `1` and `2`.
pub fn are_alike(name: &[u8], other: &[u8]) -> bool {
    let is_one_letter = |name: &[u8]| {
        let is_letter = |text: &str| text.chars().count() == 1;
        !is_number(name) && std::str::from_utf8(name).is_ok_and(is_letter)
    };
    let is_kept = |byte: &&u8| !byte.is_ascii_digit();
    (is_one_letter(name) && is_one_letter(other))
        || name.iter().filter(is_kept).eq(other.iter().filter(is_kept))
}

/// Reads a number without a sign; `what` names it in an error.
pub fn natural(word: Option<&[u8]>, what: &str) -> Result<u64> {
    let Some(word) = word else { refuse!("{what} is missing") };
    if !is_digits(word) {
        refuse!("{what} must be a whole number from 0 up, not {}", show(word))
    }
    let value = word
        .iter()
        .try_fold(0u64, |value, digit| value.checked_mul(10)?.checked_add(u64::from(digit - b'0')));
    match value {
        Some(value) => Ok(value),
        None => refuse!("{what} is too large: {}", show(word)),
    }
}

/// Checks a claimed number of vertices before anything is allocated for it.
pub fn vertex_count(claimed: u64) -> Result<usize> {
    if claimed > MAX_VERTICES as u64 {
        return Err(Error::TooManyVertices(claimed).into());
    }
    Ok(claimed as usize)
}

/// [`vertex_count`] for a format that gives each vertex a name, whose lines mention at most `listed`.
pub fn named_vertex_count(claimed: u64, listed: usize) -> Result<usize> {
    let (n, limit) = (vertex_count(claimed)?, Record::MAX_UNLISTED_NAMES);
    if n.saturating_sub(listed) > limit {
        refuse!("{n} vertices are declared, past the limit of {limit} that no line mentions")
    }
    Ok(n)
}

/// Reads one of `n` vertices that `format` numbers from 1.
pub fn vertex_from_one(word: Option<&[u8]>, n: usize, format: &str) -> Result<u32> {
    let number = natural(word, "a vertex")?;
    if !(1..=n as u64).contains(&number) {
        refuse!("vertex {number} is out of range: {format} numbers these vertices from 1 to {n}")
    }
    Ok(number as u32 - 1)
}

pub fn expect_end<'a>(mut rest: impl Iterator<Item = &'a [u8]>) -> Result<()> {
    match rest.next() {
        Some(word) if !word.starts_with(b"#") => {
            refuse!("unexpected {} at the end of the line", show(word))
        }
        _ => Ok(()),
    }
}

/// Bytes do not say which code page they are in, and a wrong guess would change names.
pub fn utf8(word: &[u8]) -> Result<&str> {
    match std::str::from_utf8(word) {
        Ok(text) => Ok(text),
        Err(_) => refuse!(
            "{} is not UTF-8, and the file does not name its code page; pass the encoding, \
             such as encoding='cp1252' for Western European Windows",
            show(word)
        ),
    }
}

/// Appends the colour for `word` if it spells a number.
pub fn push_number(out: &mut Vec<u8>, word: &str) -> bool {
    let digits = word.strip_prefix(['-', '+']).unwrap_or(word);
    if let Ok(value) = word.parse() {
        color::push_int(out, value);
    } else if digits.len() > MAX_DIGITS {
        return false;
    } else if is_digits(digits.as_bytes())
        && let Ok(magnitude) = digits.parse::<UBig>()
    {
        color::push_big_int(out, word.starts_with('-'), &magnitude.to_be_bytes());
    } else if let Ok(value) = word.parse() {
        color::push_float(out, value);
    } else {
        return false;
    }
    true
}

fn check_color_size(bytes: usize) -> Result<()> {
    if bytes > MAX_COLOR_BYTES {
        refuse!("a colour is larger than {} MiB", MAX_COLOR_BYTES >> 20)
    }
    Ok(())
}

pub fn push_text(out: &mut Vec<u8>, text: &str) -> Result<()> {
    check_color_size(out.len() + text.len())?;
    ensure_memory(2 * text.len())?;
    color::push_str(out, text);
    Ok(())
}

/// The colour of some labels, in `out`: a number if a label spells one, or else text. Several make
/// a tuple.
pub fn color_of<'a, 'b>(
    labels: impl IntoIterator<Item = &'a [u8], IntoIter: Clone>,
    out: &'b mut Vec<u8>,
) -> Result<&'b [u8]> {
    let labels = labels.into_iter();
    out.clear();
    if let length @ 2.. = labels.clone().count() {
        color::push_tuple(out, length);
    }
    for label in labels {
        let text = utf8(label)?;
        if push_number(out, text) { check_color_size(out.len()) } else { push_text(out, text) }?;
    }
    Ok(out)
}
