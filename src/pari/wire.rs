//! Values as words, on their way to and from the shim.
//!
//! A value is a tag and one more word: `SMALL` and the integer; `LARGE` and the signed number of limbs, which follow,
//! least significant first; `LIST` and the number of values that follow; or `HANDLE` and an address.

use super::Handle;
use crate::arith::{Integer, Rational};
use crate::error::{Error, Result};

const SMALL: i64 = 0;
const LARGE: i64 = 1;
const LIST: i64 = 2;
const HANDLE: i64 = 3;

type Words<'a> = std::slice::Iter<'a, i64>;

pub(crate) trait Encode {
    fn encode(&self, words: &mut Vec<i64>);
}

pub(crate) trait Decode: Sized {
    fn decode(words: &mut Words) -> Option<Self>;
}

pub(super) fn decode<R: Decode>(words: &[i64]) -> Result<R> {
    R::decode(&mut words.iter()).ok_or_else(|| Error::internal("PARI returned a value of an unexpected shape"))
}

impl Encode for Integer {
    fn encode(&self, words: &mut Vec<i64>) {
        // PARI negates a negative word.
        if let Some(small) = self.to_i64().filter(|&small| small != i64::MIN) {
            return words.extend([SMALL, small]);
        }
        let limbs = self.limbs();
        words.extend([LARGE, limbs.len() as i64 * if self.is_negative() { -1 } else { 1 }]);
        words.extend(limbs.iter().map(|limb| limb.cast_signed()));
    }
}

impl Encode for u64 {
    fn encode(&self, words: &mut Vec<i64>) {
        Integer::from(*self).encode(words);
    }
}

impl Encode for Handle {
    fn encode(&self, words: &mut Vec<i64>) {
        words.extend([HANDLE, self.0]);
    }
}

impl<T: Encode> Encode for [T] {
    fn encode(&self, words: &mut Vec<i64>) {
        words.extend([LIST, self.len() as i64]);
        self.iter().for_each(|item| item.encode(words));
    }
}

impl<T: Encode> Encode for Vec<T> {
    fn encode(&self, words: &mut Vec<i64>) {
        self.as_slice().encode(words);
    }
}

impl<T: Encode + ?Sized> Encode for &T {
    fn encode(&self, words: &mut Vec<i64>) {
        (**self).encode(words);
    }
}

impl Decode for Integer {
    fn decode(words: &mut Words) -> Option<Self> {
        match (*words.next()?, *words.next()?) {
            (SMALL, value) => Some(value.into()),
            (LARGE, size) => {
                let limbs: Vec<u64> = words.take(size.unsigned_abs() as usize).map(|w| w.cast_unsigned()).collect();
                Some(Self::from_limbs(size < 0, &limbs))
            }
            _ => None,
        }
    }
}

impl Decode for u64 {
    fn decode(words: &mut Words) -> Option<Self> {
        Integer::decode(words)?.to_u64()
    }
}

impl Decode for bool {
    fn decode(words: &mut Words) -> Option<Self> {
        Some(!Integer::decode(words)?.is_zero())
    }
}

impl Decode for Rational {
    fn decode(words: &mut Words) -> Option<Self> {
        let (numerator, denominator) = <(Integer, Integer)>::decode(words)?;
        Self::new(numerator, denominator)
    }
}

fn list_length(words: &mut Words) -> Option<i64> {
    (*words.next()? == LIST).then(|| words.next().copied())?
}

impl<T: Decode> Decode for Vec<T> {
    fn decode(words: &mut Words) -> Option<Self> {
        (0..list_length(words)?).map(|_| T::decode(words)).collect()
    }
}

macro_rules! tuples {
    ($($length:literal: $($name:ident)*;)*) => {$(
        impl<$($name: Decode),*> Decode for ($($name,)*) {
            fn decode(words: &mut Words) -> Option<Self> {
                if list_length(words)? == $length { Some(($($name::decode(words)?,)*)) } else { None }
            }
        }
    )*};
}
tuples!(2: A B; 3: A B C; 4: A B C D; 6: A B C D E F;);
