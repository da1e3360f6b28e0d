use super::*;

fn bytes_of(push: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut out = Vec::new();
    push(&mut out);
    out
}

#[test]
fn known_values_keep_their_bytes() {
    let long_text = [&[0x3f, 0x80, 0x01][..], &[b'x'; 143]].concat();
    let cases: [(Value, &[u8]); 11] = [
        (Value::Int(0), &[0x80]),
        (Value::Int(127), &[0xff]),
        (Value::Int(128), &[0x11, 0x80]),
        (Value::Int(-1), &[0x21, 0x01]),
        (Value::Int(i64::MIN), &[0x28, 0x80, 0, 0, 0, 0, 0, 0, 0]),
        (Value::Float(0.5), &[0x01, 0x3f, 0xe0, 0, 0, 0, 0, 0, 0]),
        (Value::Str("C".into()), &[0x31, b'C']),
        (Value::Str("x".repeat(143)), &long_text),
        (Value::SurrogateStr(vec![0xed, 0xa0, 0x80]), &[0x33, 0xed, 0xa0, 0x80]),
        (Value::Bytes(vec![]), &[0x40]),
        (Value::Tuple(vec![Value::None, Value::Int(6)]), &[0x52, 0x00, 0x86]),
    ];
    for (value, bytes) in cases {
        assert_eq!(bytes_of(|out| value.push_to(out)), bytes);
        assert_eq!(decode(bytes), Ok(value));
    }
    assert_eq!(decode(&[]), Ok(Value::None));
}

#[test]
fn equal_numbers_have_equal_bytes() {
    let float = |value| bytes_of(|out| push_float(out, value));
    for power in 0..126 {
        for whole in [1i128 << power, -3 << power] {
            let magnitude = whole.unsigned_abs().to_be_bytes();
            let integer = bytes_of(|out| push_big_int(out, whole < 0, &magnitude));
            assert_eq!(float(whole as f64), integer);
        }
    }
    assert_eq!(float(-0.0), float(0.0));
    assert_eq!(float(-f64::NAN), float(f64::NAN));
    assert_ne!(float(f64::INFINITY), float(f64::NEG_INFINITY));
    assert_eq!(bytes_of(|out| push_complex(out, 2.5, -0.0)), float(2.5));
}

#[test]
fn every_accepted_short_string_is_canonical() {
    let mut accepted = 0;
    for length in 1..=3 {
        for number in 0..1u32 << (8 * length) {
            let bytes = &number.to_le_bytes()[..length];
            if let Ok(value) = decode(bytes) {
                assert_eq!(bytes_of(|out| value.push_to(out)), bytes);
                accepted += 1;
            }
        }
    }
    assert!(accepted > 100_000);
}

#[test]
fn other_spellings_are_refused() {
    let float = |bits: u64| [&[FLOAT][..], &bits.to_be_bytes()].concat();
    let padded_length = [&[0x4f, 0x80, 0x00][..], &[0; 15]].concat();
    let real_complex = [&[COMPLEX][..], &[0; 16]].concat();
    let whole = float(1f64.to_bits());
    for bytes in [vec![NONE], whole, float(NAN_BITS + 1), padded_length, real_complex] {
        assert_eq!(validate(&bytes), Err(DecodeError::NotCanonical));
    }
    assert_eq!(validate(&[0x5f, 0xff, 0xff, 0xff, 0x7f]), Err(DecodeError::Truncated));
}

#[test]
fn nesting_is_limited() {
    let nested = |depth| [vec![TUPLE | 1; depth], vec![NONE]].concat();
    assert_eq!(validate(&nested(MAX_DEPTH)), Ok(()));
    assert_eq!(validate(&nested(MAX_DEPTH + 1)), Err(DecodeError::TooDeep));
}
