//! Colour values as bytes: equal values, and only those, have equal bytes.
//!
//! Certificates hold these bytes, so the encoding can only change with a new scheme. It is
//! specified in `docs/colors.md`. The colour `None` is the empty string; every other value is what
//! one `push_*` call appends, or for a tuple [`push_tuple`] and then its items. Any
//! [`Color`] makes those calls itself, so most programs need none of them.

mod rust_values;

use std::fmt;

/// How many tuples may lie one inside the other.
pub const MAX_DEPTH: usize = 64;

const NONE: u8 = 0x00;
const FLOAT: u8 = 0x01;
const COMPLEX: u8 = 0x02;
// These five carry a length in their low four bits.
const POSITIVE: u8 = 0x10;
const NEGATIVE: u8 = 0x20;
const STR: u8 = 0x30;
const BYTES: u8 = 0x40;
const TUPLE: u8 = 0x50;
/// The integers 0 to 127 are this bit and their value.
const SMALL_INT: u8 = 0x80;
/// In place of a length: the rest of it follows as LEB128.
const LONG: u8 = 0x0f;
const NAN_BITS: u64 = 0x7ff8_0000_0000_0000;

/// A decoded colour.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// No colour.
    None,
    /// An integer, a boolean or a whole float.
    Int(i64),
    /// An integer outside `i64`, with a big-endian magnitude.
    BigInt {
        /// Whether it is below zero.
        negative: bool,
        /// Its absolute value, without leading zeros.
        magnitude: Vec<u8>,
    },
    /// Never a whole number.
    Float(f64),
    /// Real and imaginary part; the second is not zero.
    Complex(f64, f64),
    /// Text.
    Str(String),
    /// Text with lone surrogates, which Python allows, each encoded like any other code point.
    SurrogateStr(Vec<u8>),
    /// A byte string.
    Bytes(Vec<u8>),
    /// A sequence of values.
    Tuple(Vec<Value>),
}

/// Why some bytes are not the encoding of a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodeError {
    /// They end inside a value.
    Truncated,
    /// They go on after the value.
    TrailingBytes,
    /// No value starts with this byte.
    UnknownTag(u8),
    /// The value has another encoding.
    NotCanonical,
    /// A string is not UTF-8, even with lone surrogates allowed.
    BadText,
    /// Tuples nest deeper than [`MAX_DEPTH`].
    TooDeep,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Truncated => write!(f, "a colour is cut short"),
            Self::TrailingBytes => write!(f, "a colour is followed by stray bytes"),
            Self::UnknownTag(tag) => write!(f, "a colour has the unknown tag {tag:#04x}"),
            Self::NotCanonical => write!(f, "a colour is not in its canonical encoding"),
            Self::BadText => write!(f, "a colour's text is not UTF-8"),
            Self::TooDeep => write!(f, "a colour nests more than {MAX_DEPTH} tuples"),
        }
    }
}

impl std::error::Error for DecodeError {}

/// A Rust value that can be a colour.
///
/// It is the colour of the Python value that it resembles, so `1`, `1.0` and `true` are one colour.
/// Tuples, arrays, slices and vectors are tuples; `()` and `None` are no colour. Use
/// [`Value::Bytes`] for a byte string.
///
/// ```
/// use conauto_core::color::{Color, encode};
///
/// struct Ion(&'static str, i8);
///
/// impl Color for Ion {
///     fn push_to(&self, out: &mut Vec<u8>) {
///         (self.0, self.1).push_to(out);
///     }
/// }
/// assert_eq!(encode(Ion("Na", 1)), encode(("Na", 1.0)));
/// ```
pub trait Color {
    /// Appends the value as an item of a tuple would be appended.
    fn push_to(&self, out: &mut Vec<u8>);
}

/// The bytes of a colour.
pub fn encode(color: impl Color) -> Vec<u8> {
    let mut bytes = Vec::new();
    encode_into(&color, &mut bytes);
    bytes
}

/// Replaces `bytes` by those of a colour.
#[inline]
pub(super) fn encode_into(color: &impl Color, bytes: &mut Vec<u8>) {
    bytes.clear();
    color.push_to(bytes);
    if bytes[..] == [NONE] {
        bytes.clear();
    }
}

#[inline]
fn push_head(out: &mut Vec<u8>, tag: u8, length: usize) {
    let Some(rest) = length.checked_sub(LONG.into()) else {
        return out.push(tag | length as u8);
    };
    out.push(tag | LONG);
    super::wire::put_number(out, rest);
}

/// Appends `None` as an item of a tuple. On its own, `None` is no bytes at all.
pub fn push_none_item(out: &mut Vec<u8>) {
    out.push(NONE);
}

/// Appends an integer.
#[inline]
pub fn push_int(out: &mut Vec<u8>, value: i64) {
    match value {
        0..128 => out.push(SMALL_INT | value as u8),
        _ => push_big_int(out, value < 0, &value.unsigned_abs().to_be_bytes()),
    }
}

/// Appends an integer of any size, given its big-endian magnitude.
pub fn push_big_int(out: &mut Vec<u8>, negative: bool, magnitude: &[u8]) {
    let zeros = magnitude.iter().take_while(|&&byte| byte == 0).count();
    match &magnitude[zeros..] {
        [] => out.push(SMALL_INT),
        &[small @ 0..128] if !negative => out.push(SMALL_INT | small),
        digits => {
            push_head(out, if negative { NEGATIVE } else { POSITIVE }, digits.len());
            out.extend_from_slice(digits);
        }
    }
}

/// Appends a float; a whole number is stored as the integer that it equals.
pub fn push_float(out: &mut Vec<u8>, value: f64) {
    if value.fract() != 0.0 {
        out.push(FLOAT);
        out.extend_from_slice(&canonical_bits(value).to_be_bytes());
    } else if value.abs() < i64::MAX as f64 {
        push_int(out, value as i64);
    } else {
        // The value is mantissa * 2^exponent, and the exponent is positive.
        let mantissa = value.to_bits() & ((1 << 52) - 1) | 1 << 52;
        let exponent = (value.abs().to_bits() >> 52) as usize - 1075;
        let mut magnitude = (mantissa << (exponent % 8)).to_be_bytes().to_vec();
        magnitude.resize(8 + exponent / 8, 0);
        push_big_int(out, value < 0.0, &magnitude);
    }
}

/// Appends a complex number; one on the real line is stored as the float that it equals.
pub fn push_complex(out: &mut Vec<u8>, real: f64, imaginary: f64) {
    if imaginary == 0.0 {
        return push_float(out, real);
    }
    out.push(COMPLEX);
    out.extend_from_slice(&canonical_bits(real).to_be_bytes());
    out.extend_from_slice(&canonical_bits(imaginary).to_be_bytes());
}

fn canonical_bits(value: f64) -> u64 {
    if value.is_nan() {
        NAN_BITS
    } else if value == 0.0 {
        0
    } else {
        value.to_bits()
    }
}

/// Appends text.
#[inline]
pub fn push_str(out: &mut Vec<u8>, text: &str) {
    push_surrogate_str(out, text.as_bytes());
}

/// Appends text given as UTF-8 in which lone surrogates are allowed.
#[inline]
pub fn push_surrogate_str(out: &mut Vec<u8>, text: &[u8]) {
    push_head(out, STR, text.len());
    out.extend_from_slice(text);
}

/// Appends a byte string.
pub fn push_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
    push_head(out, BYTES, bytes.len());
    out.extend_from_slice(bytes);
}

/// Starts a tuple. The caller appends its `length` items, and keeps within [`MAX_DEPTH`].
pub fn push_tuple(out: &mut Vec<u8>, length: usize) {
    push_head(out, TUPLE, length);
}

/// Reads a colour, accepting only the bytes that the `push_*` functions make.
pub fn decode(bytes: &[u8]) -> Result<Value, DecodeError> {
    read_whole(bytes, true)
}

/// Accepts what [`decode`] accepts, without copying what it holds.
pub fn validate(bytes: &[u8]) -> Result<(), DecodeError> {
    read_whole(bytes, false).map(drop)
}

fn read_whole(bytes: &[u8], keep_items: bool) -> Result<Value, DecodeError> {
    if bytes.is_empty() {
        return Ok(Value::None);
    }
    let mut reader = Reader { rest: bytes, keep_items };
    match reader.value(0)? {
        Value::None => Err(DecodeError::NotCanonical),
        _ if !reader.rest.is_empty() => Err(DecodeError::TrailingBytes),
        value => Ok(value),
    }
}

struct Reader<'a> {
    rest: &'a [u8],
    keep_items: bool,
}

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], DecodeError> {
        self.rest.split_off(..count).ok_or(DecodeError::Truncated)
    }

    fn length(&mut self, head: u8) -> Result<usize, DecodeError> {
        let mut length = u64::from(head & LONG);
        if length < LONG.into() {
            return Ok(length as usize);
        }
        for shift in (0..56).step_by(7) {
            let byte = self.take(1)?[0];
            length += u64::from(byte & 0x7f) << shift;
            if byte == 0 && shift > 0 {
                return Err(DecodeError::NotCanonical);
            } else if byte < 0x80 {
                return usize::try_from(length).map_err(|_| DecodeError::Truncated);
            }
        }
        Err(DecodeError::Truncated)
    }

    fn payload(&mut self, head: u8) -> Result<&'a [u8], DecodeError> {
        let length = self.length(head)?;
        self.take(length)
    }

    fn float(&mut self) -> Result<f64, DecodeError> {
        let bits = big_endian(self.take(8)?);
        let value = f64::from_bits(bits);
        canonical_if(canonical_bits(value) == bits, value)
    }

    fn value(&mut self, depth: usize) -> Result<Value, DecodeError> {
        let head = self.take(1)?[0];
        match (head, head & !LONG) {
            (SMALL_INT.., _) => Ok(Value::Int((head - SMALL_INT).into())),
            (NONE, _) => Ok(Value::None),
            (FLOAT, _) => {
                let value = self.float()?;
                canonical_if(value.fract() != 0.0, Value::Float(value))
            }
            (COMPLEX, _) => {
                let (real, imaginary) = (self.float()?, self.float()?);
                canonical_if(imaginary != 0.0, Value::Complex(real, imaginary))
            }
            (_, POSITIVE) => integer(false, self.payload(head)?),
            (_, NEGATIVE) => integer(true, self.payload(head)?),
            (_, STR | BYTES) if !self.keep_items => match self.payload(head)? {
                bytes if head & !LONG == BYTES || bytes.is_ascii() => Ok(Value::Bytes(Vec::new())),
                bytes => text(bytes),
            },
            (_, STR) => text(self.payload(head)?),
            (_, BYTES) => Ok(Value::Bytes(self.payload(head)?.to_vec())),
            (_, TUPLE) if depth == MAX_DEPTH => Err(DecodeError::TooDeep),
            (_, TUPLE) => {
                let mut items = Vec::new();
                for _ in 0..self.length(head)? {
                    let item = self.value(depth + 1)?;
                    if self.keep_items {
                        items.push(item);
                    }
                }
                Ok(Value::Tuple(items))
            }
            _ => Err(DecodeError::UnknownTag(head)),
        }
    }
}

fn canonical_if<T>(canonical: bool, value: T) -> Result<T, DecodeError> {
    canonical.then_some(value).ok_or(DecodeError::NotCanonical)
}

fn big_endian(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

fn integer(negative: bool, magnitude: &[u8]) -> Result<Value, DecodeError> {
    match magnitude {
        [] | [0, ..] => return Err(DecodeError::NotCanonical),
        [0..128] if !negative => return Err(DecodeError::NotCanonical),
        _ => {}
    }
    if magnitude.len() <= 8 {
        let size = i128::from(big_endian(magnitude));
        if let Ok(value) = i64::try_from(if negative { -size } else { size }) {
            return Ok(Value::Int(value));
        }
    }
    Ok(Value::BigInt { negative, magnitude: magnitude.to_vec() })
}

fn text(bytes: &[u8]) -> Result<Value, DecodeError> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(Value::Str(text.to_owned()));
    }
    let mut rest = bytes;
    while let Err(error) = str::from_utf8(rest) {
        match &rest[error.valid_up_to()..] {
            [0xed, 0xa0..=0xbf, 0x80..=0xbf, after @ ..] => rest = after,
            _ => return Err(DecodeError::BadText),
        }
    }
    Ok(Value::SurrogateStr(bytes.to_vec()))
}

#[cfg(test)]
mod tests;
