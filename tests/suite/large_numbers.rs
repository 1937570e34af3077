//! Numbers on both sides of 2^31, 2^32, 2^63, 2^64 and 2^127, where machine words give way to big integers.

use std::collections::HashSet;

use quatclass::{ClassSet, LeftIdeal, Method, NumberField, OrderRequest, QuaternionAlgebra};

use crate::common::{json, order, output};

const PRIMES: [&str; 10] =
    ["2^31-1", "2^31+11", "2^32-5", "2^32+15", "2^63-25", "2^63+29", "2^64-59", "2^64+13", "2^127-1", "2^127+29"];

/// Some classes are invertible ideals, are written as the library builds them, and are pairwise inequivalent.
fn assert_sample_is_sound(field: &str, ramified: &str, level: &str, genus: &str) {
    let order = OrderRequest::new().field(field).ramified(ramified).level(level).genus(genus).order().unwrap();
    let sample = order.left_class_set().unwrap().sample(3).unwrap();
    let request = format!("classes --field {field} --ramified {ramified} --level {level} --genus {genus} --sample 3");
    let written = quatclass::Document::read(output(&format!("{request} --format json"), b"").as_bytes()).unwrap();
    let ideals: Vec<LeftIdeal> = sample.iter().map(|class| class.ideal().clone()).collect();
    assert_eq!(written.ideals().unwrap().unwrap(), ideals, "{request}");
    for (ideal, next) in ideals.iter().zip(&ideals[1..]) {
        assert_eq!(&LeftIdeal::new(&order, ideal.lattice().clone()).unwrap(), ideal, "{request}");
        assert_eq!(ideal.equivalence_to(next).unwrap(), None, "{request}");
    }
}

#[test]
fn levels_with_a_large_prime() {
    for p in PRIMES {
        assert_sample_is_sound("Q", "11", &format!("11*({p})"), "i.s");
        assert_sample_is_sound("Q", "2", &format!("2*({p})^2"), "i.i");
        assert_sample_is_sound("Q", "3", &format!("3*({p})^3"), "i.r2");
    }
    assert_sample_is_sound("w^2-w-1", "1", "2^31-1", "s");
    assert_sample_is_sound("w^2-3", "1", "2^127-1", "s");
}

#[test]
fn levels_with_a_large_power() {
    for exponent in [30, 31, 32, 33, 62, 63, 64, 65, 126, 128] {
        assert_sample_is_sound("Q", "3", &format!("3*2^{exponent}"), "s.i");
        assert_sample_is_sound("Q", "2", &format!("2^{exponent}"), "r3");
    }
    for exponent in [16, 31, 32, 64] {
        assert_sample_is_sound("w^2-w-1", "1", &format!("2^{exponent}"), "s");
    }
}

#[test]
fn counts_beyond_a_word_are_those_of_eichlers_formula() {
    for p in [(1 << 31) - 1, (1 << 63) + 29, (1 << 64) + 13, u128::MAX / 2] {
        let class_number = (p + 1 + if p % 4 == 1 { 6 } else { 0 } + if p % 3 == 1 { 16 } else { 0 }) / 12;
        let document = json(&format!("classes --field Q --level 2*{p} --count"), b"");
        assert_eq!(document["class_number"].to_string(), class_number.to_string());
    }
}

#[test]
fn a_class_is_found_again_far_into_a_huge_set() {
    for level in ["11*(2^31+11)", "11*(2^61-1)", "2^62*11"] {
        let classes = OrderRequest::new().field("Q").ramified("11").level(level).class_search().unwrap().run().unwrap();
        let x = classes.order().algebra().quaternion("(2^70 + i)/3 - 5k").unwrap();
        for position in [0, 1000, 123_456] {
            let moved = classes.get(position).unwrap().ideal().multiplied_on_right(&x).unwrap();
            assert_eq!(classes.class_of(&moved).unwrap().0, position);
        }
    }
}

#[test]
fn the_size_of_a_presentation_changes_no_invariant() {
    for (field, level, b) in [("Q", "11*6", "-11"), ("w^2-3", "5", "-1")] {
        let field = NumberField::parse(field).unwrap();
        let invariants = |scale: &str, method: Method| {
            let algebra = QuaternionAlgebra::new(&field, &*format!("-({scale})^2"), &*format!("{b}/({scale})^2"));
            let order = algebra.unwrap().maximal_order().unwrap().suborder(&field.ideal(level).unwrap()).unwrap();
            let order = order.conjugated_by(&order.algebra().quaternion("1 + i + j").unwrap()).unwrap();
            let classes = order.class_search().method(method).run().unwrap();
            (classes.unit_index_counts(), classes.types().unwrap().len())
        };
        let expected = invariants("1", Method::Local);
        let scales = ["2^15", "2^31-1", "2^32", "2^63-25", "2^64", "2^127-1"];
        for (scale, method) in scales.into_iter().zip([Method::Local, Method::Neighbours, Method::Global].repeat(2)) {
            assert_eq!(invariants(scale, method), expected, "{scale}");
        }
    }
}

#[test]
fn classes_descend_from_ideals_with_large_entries() {
    let (upper, lower) = (order("Q", "37"), OrderRequest::new().field("Q").ramified("37").level("37*4"));
    let lower = lower.order().unwrap();
    let plain = lower.left_class_set().unwrap();
    for size in ["2^15", "2^16", "2^31", "2^32", "2^63", "2^64", "2^127"] {
        let x = upper.algebra().quaternion(&format!("{size} + i/3 - j")).unwrap();
        let ideals =
            upper.left_class_set().unwrap().iter().map(|c| c.unwrap().ideal().multiplied_on_right(&x).unwrap());
        let above = ClassSet::from_ideals(&upper, ideals.collect()).unwrap();
        let classes = lower.class_search().above(&above).run().unwrap();
        let positions: HashSet<u64> = classes.iter().map(|c| plain.class_of(c.unwrap().ideal()).unwrap().0).collect();
        assert_eq!(positions.len(), 18, "{size}");
    }
}
