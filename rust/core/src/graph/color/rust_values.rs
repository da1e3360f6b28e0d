//! Rust's own types as colours.

use super::{
    Color, Value, push_big_int, push_bytes, push_complex, push_float, push_int, push_none_item,
    push_str, push_surrogate_str, push_tuple,
};

macro_rules! colors {
    ($($kind:ty),* => |$value:ident, $out:ident| $push:expr) => {$(
        impl Color for $kind {
            #[inline]
            fn push_to(&self, $out: &mut Vec<u8>) {
                let $value = self;
                $push
            }
        }
    )*};
}

colors!(() => |_nothing, out| push_none_item(out));
colors!(i64 => |value, out| push_int(out, *value));
colors!(bool, u8, u16, u32, i8, i16, i32 => |value, out| push_int(out, i64::from(*value)));
colors!(isize => |value, out| push_int(out, *value as i64));
colors!(usize, u64, u128 => |value, out| push_big_int(out, false, &value.to_be_bytes()));
colors!(i128 => |value, out| push_big_int(out, *value < 0, &value.unsigned_abs().to_be_bytes()));
colors!(f64 => |value, out| push_float(out, *value));
colors!(f32 => |value, out| push_float(out, f64::from(*value)));
colors!(str, String => |value, out| push_str(out, value));
colors!(char => |value, out| push_str(out, value.encode_utf8(&mut [0; 4])));

impl Color for Value {
    fn push_to(&self, out: &mut Vec<u8>) {
        match self {
            Self::None => push_none_item(out),
            Self::Int(value) => push_int(out, *value),
            Self::BigInt { negative, magnitude } => push_big_int(out, *negative, magnitude),
            Self::Float(value) => push_float(out, *value),
            Self::Complex(real, imaginary) => push_complex(out, *real, *imaginary),
            Self::Str(text) => push_str(out, text),
            Self::SurrogateStr(text) => push_surrogate_str(out, text),
            Self::Bytes(bytes) => push_bytes(out, bytes),
            Self::Tuple(items) => items.push_to(out),
        }
    }
}

impl<T: Color + ?Sized> Color for &T {
    #[inline]
    fn push_to(&self, out: &mut Vec<u8>) {
        (**self).push_to(out);
    }
}

impl<T: Color> Color for Option<T> {
    fn push_to(&self, out: &mut Vec<u8>) {
        match self {
            Some(value) => value.push_to(out),
            None => push_none_item(out),
        }
    }
}

impl<T: Color> Color for [T] {
    fn push_to(&self, out: &mut Vec<u8>) {
        push_tuple(out, self.len());
        self.iter().for_each(|item| item.push_to(out));
    }
}

impl<T: Color, const N: usize> Color for [T; N] {
    fn push_to(&self, out: &mut Vec<u8>) {
        self[..].push_to(out);
    }
}

impl<T: Color> Color for Vec<T> {
    fn push_to(&self, out: &mut Vec<u8>) {
        self[..].push_to(out);
    }
}

macro_rules! tuple_color {
    ($($item:ident $index:tt),*) => {
        impl<$($item: Color),*> Color for ($($item,)*) {
            #[inline]
            fn push_to(&self, out: &mut Vec<u8>) {
                push_tuple(out, [$($index),*].len());
                $(self.$index.push_to(out);)*
            }
        }
    };
}

tuple_color!(A 0);
tuple_color!(A 0, B 1);
tuple_color!(A 0, B 1, C 2);
tuple_color!(A 0, B 1, C 2, D 3);
tuple_color!(A 0, B 1, C 2, D 3, E 4);
tuple_color!(A 0, B 1, C 2, D 3, E 4, F 5);
