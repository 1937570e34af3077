//! Field elements as text that PARI/GP reads, written without allocating.

use std::io::Write;

use super::NumberField;
use crate::arith::{Integer, write_word};
use crate::lattice::{Fit, Matrix, Scalar, Vector, exact};

/// Integers that can write their absolute value.
pub(crate) trait Printable: Scalar {
    fn write_size(&self, text: &mut Vec<u8>);
}

impl Printable for i64 {
    #[inline]
    fn write_size(&self, text: &mut Vec<u8>) {
        write_word(text, self.unsigned_abs());
    }
}

impl Printable for Integer {
    fn write_size(&self, text: &mut Vec<u8>) {
        match self.to_i64() {
            Some(small) => small.write_size(text),
            None => write!(text, "{}", self.abs()).expect("a vector takes all bytes"),
        }
    }
}

/// Writes a polynomial with the constant term given first, and each coefficient over a positive denominator.
#[inline(always)]
pub(crate) fn write_polynomial<T: Printable>(text: &mut Vec<u8>, coefficients: &[T], denominator: &T, variable: u8) {
    let start = text.len();
    for (power, c) in coefficients.iter().enumerate().rev().filter(|(_, c)| !c.vanishes()) {
        if *c < T::ZERO {
            text.push(b'-');
        } else if text.len() > start {
            text.push(b'+');
        }
        let common = if *denominator == T::ONE { T::ONE } else { c.common_divisor(denominator) };
        let (top, bottom) = if common == T::ONE {
            (c.clone(), denominator.clone())
        } else {
            (c.quotient(&common), denominator.quotient(&common))
        };
        if power == 0 || bottom != T::ONE || !matches!(top.word(), Some(1 | -1)) {
            top.write_size(text);
            if bottom != T::ONE {
                text.push(b'/');
                bottom.write_size(text);
            }
            if power > 0 {
                text.push(b'*');
            }
        }
        if power > 0 {
            text.push(variable);
        }
        if power > 1 {
            text.push(b'^');
            (power as i64).write_size(text);
        }
    }
    if text.len() == start {
        text.push(b'0');
    }
}

/// The same as a string.
pub(crate) fn polynomial_text(coefficients: &[Integer], denominator: &Integer, variable: u8) -> String {
    let mut text = Vec::new();
    write_polynomial(&mut text, coefficients, denominator, variable);
    String::from_utf8_lossy(&text).into_owned()
}

impl NumberField {
    pub(crate) fn write_element(&self, text: &mut Vec<u8>, element: &Vector) {
        let (matrix, denominator) = &self.0.in_powers;
        write_polynomial(
            text,
            &exact(matrix.try_apply(element.numerator())),
            &(denominator * element.denominator()),
            b'w',
        );
    }

    /// The integral basis on the powers of w, over a denominator.
    pub(crate) fn basis_in_powers<T: Scalar>(&self) -> Fit<(Matrix<T>, T), T> {
        let (matrix, denominator) = &self.0.in_powers;
        Ok((Matrix::narrow(matrix)?, T::narrow(denominator)?))
    }
}
