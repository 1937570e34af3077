//! The congruences at one prime that cut the ideal of a point out of its parent.

use super::cosets::Chain;
use super::step::{LocalStep, Pencil, Quad};
use crate::arith::Integer;
use crate::field::Ring;
use crate::lattice::{Congruences, Fit, Scalar};

/// Appends the congruences that cut out the ideal of a point.
pub(crate) trait Cutter {
    fn in_words(&mut self, digits: &[Integer], congruences: &mut Congruences<i64>) -> Fit<(), i64>;
    fn in_full(&mut self, digits: &[Integer], congruences: &mut Congruences<Integer>) -> Fit<(), Integer>;
}

/// The ideal of the point α = α_m⋯α₁ consists of the z with z·ᾱ₁⋯ᾱ_m in R'. All but the last factor are remembered.
pub(super) struct ChainCutter<'a, R: Ring> {
    chain: &'a Chain<R>,
    prefix: Vec<Integer>,
    /// The basis times the conjugates of the first digits of `prefix`.
    levels: Vec<Vec<Quad<R>>>,
    /// For each form and basis element, the values for the three terms of the last digit.
    values: Vec<Pencil<R>>,
}

impl<'a, R: Ring> ChainCutter<'a, R> {
    pub fn new(chain: &'a Chain<R>, basis: Vec<Quad<R>>) -> Self {
        Self { chain, prefix: Vec::new(), levels: vec![basis], values: Vec::new() }
    }

    fn move_to(&mut self, prefix: &[Integer]) {
        let Chain { rings, steps, forms, .. } = self.chain;
        let shared = self.prefix.iter().zip(prefix).take_while(|(a, b)| a == b).count();
        self.levels.resize_with(steps.len(), Vec::new);
        for (level, digit) in prefix.iter().enumerate().skip(shared) {
            let (step, (done, open)) = (&steps[level], self.levels.split_at_mut(level + 1));
            let pencil = step.pencil(rings, digit);
            open[0].clear();
            open[0].extend(done[level].iter().map(|z| LocalStep::combine(rings, &pencil, z, &step.right)));
        }
        prefix.clone_into(&mut self.prefix);
        self.values.clear();
        for (_, terms) in forms {
            let value = |z: &Quad<R>| {
                std::array::from_fn(|a| {
                    terms.get(a).map_or_else(|| rings.local.zero(), |form| rings.local.dot(z, form))
                })
            };
            self.values.extend(self.levels[prefix.len()].iter().map(value));
        }
    }

    #[inline]
    fn cut<T: Scalar>(&mut self, digits: &[Integer], congruences: &mut Congruences<T>) -> Fit<(), T> {
        let (Chain { rings, steps, forms, .. }, depth) = (self.chain, digits.len() - 1);
        if self.values.is_empty() || self.prefix != digits[..depth] {
            self.move_to(&digits[..depth]);
        }
        let (ring, rank) = (&rings.local, self.levels[0].len());
        let pencil = steps[depth].pencil(rings, &digits[depth]);
        let (finite, [_, first, second]) = (!rings.field.is_zero(&pencil[0]), pencil.map(|t| ring.lift(&t)));
        for ((modulus, _), values) in forms.iter().zip(self.values.chunks_exact(rank)) {
            let (start, whole) = (congruences.values.len(), *modulus == ring.modulus());
            congruences.moduli.resize(congruences.moduli.len() + ring.degree(), T::narrow(modulus)?);
            congruences.values.resize(start + ring.degree() * rank, T::ZERO);
            for (row, [a, b, c]) in values.iter().enumerate() {
                let value = match (finite, steps[depth].shape.parameters) {
                    (false, _) => b.clone(),
                    (true, 1) => ring.add(a, &ring.mul(&first, b)),
                    (true, _) => ring.add(a, &ring.mul_pairs(&first, b, &second, c)),
                };
                for i in 0..ring.degree() {
                    let coefficient = ring.coefficient(&value, i);
                    congruences.values[start + i * rank + row] =
                        T::narrow(&if whole { coefficient } else { coefficient.modulo(modulus) })?;
                }
            }
        }
        Ok(())
    }
}

impl<R: Ring> Cutter for ChainCutter<'_, R> {
    fn in_words(&mut self, digits: &[Integer], congruences: &mut Congruences<i64>) -> Fit<(), i64> {
        self.cut(digits, congruences)
    }

    fn in_full(&mut self, digits: &[Integer], congruences: &mut Congruences<Integer>) -> Fit<(), Integer> {
        self.cut(digits, congruences)
    }
}
