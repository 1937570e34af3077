//! Inputs on which other systems, or earlier versions of this one, went wrong.

use quatclass::{ClassSet, Method, NumberField, Order, OrderRequest, QuaternionAlgebra, Rational, UnitGroupKind};

use crate::common::{json, order, output};

fn algebra(field: &str, a: i64, b: i64) -> QuaternionAlgebra {
    QuaternionAlgebra::new(&NumberField::parse(field).unwrap(), a, b).unwrap()
}

fn right_orders(classes: &ClassSet) -> impl Iterator<Item = Order> + use<> {
    classes.iter().map(|class| class.unwrap().ideal().right_order())
}

#[test]
fn a_presentation_with_square_factors() {
    let document = json("classes --field Q --algebra -4,-28", b"");
    assert_eq!(document["ramified"], serde_json::json!(["7"]));
    assert_eq!((&document["class_number"], &document["mass"]), (&1.into(), &"1/2".into()));
}

#[test]
fn half_the_units_have_a_norm_that_is_no_square() {
    let algebra = algebra("w^2-6", -1, -1);
    let (field, classes) = (algebra.field(), algebra.maximal_order().unwrap().left_class_set().unwrap());
    let class = classes.iter().map(Result::unwrap).find(|class| class.unit_index() == 8).unwrap();
    assert_eq!(class.unit_group().unwrap().kind(), UnitGroupKind::Dihedral(4));
    let order = class.ideal().right_order();
    for norm in ["1", "5+2w"] {
        assert_eq!(order.lattice().elements(&field.element(norm).unwrap(), None).unwrap().len(), 2 * 4);
    }
}

#[test]
fn a_large_fundamental_unit() {
    let order = order("w^2-94", "1");
    let classes = order.left_class_set().unwrap();
    // Siegel's formula gives ζ(−1) = Σ σ(94 − b²)/60, and the class number of the field is 1.
    let sigma = |n: i64| (1..=n).filter(|d| n % d == 0).sum::<i64>();
    let mass = Rational::new((-9..=9).map(|b| sigma(94 - b * b)).sum::<i64>(), 120).unwrap();
    let indices = classes.iter().map(|class| Rational::new(1, class.unwrap().unit_index()).unwrap());
    assert_eq!(indices.sum::<Rational>(), mass);
    let ideals = classes.iter().map(|class| class.unwrap().ideal().clone()).collect();
    assert_eq!(ClassSet::from_ideals(&order, ideals).unwrap().unit_index_counts(), classes.unit_index_counts());
}

#[test]
fn a_large_level_with_narrow_class_number_two() {
    let request = "classes --field w^2-3 --level 480w-349";
    assert_eq!(json(&format!("{request} --count"), b"")["class_number"], 47730);
    assert_eq!(json(request, b"")["classes"].as_array().unwrap().len(), 47730);
}

#[test]
fn the_bytes_do_not_depend_on_the_run_or_the_threads() {
    for request in [
        "--field Q --level 20011",
        "--field w^2-79",
        "--field w^2-3 --level 61",
        "--field w^2-w-1 --level 7853 --sample 700",
        "--field w^2-2 --level 12 --genus r1.s --method global",
        "--field w^2-2 --level 12 --genus r1.s --method neighbours",
    ] {
        let bytes = |threads: u32| output(&format!("classes {request} --format json --threads {threads}"), b"");
        let first = bytes(2);
        assert!([1, 2, 5].into_iter().all(|threads| bytes(threads) == first), "{request}");
    }
}

#[test]
fn an_eichler_order_given_by_generators() {
    let generators = "1, 3i, (w+1)/2 + (3w/2+1)i + j/2, w/2 + (3w-1)i/2 + k/2";
    let order = Order::new(algebra("w^2-w-1", -1, -1).lattice(generators).unwrap()).unwrap();
    assert_eq!(*order.reduced_discriminant(), order.field().ideal("3").unwrap());
    assert!(order.local_types().unwrap().iter().all(|local| local.is_eichler() && !local.is_maximal()));
    assert_eq!(order.left_class_set().unwrap().unit_index_counts(), [(6, 1.into())]);
}

#[test]
fn an_order_is_isomorphic_to_its_conjugate_by_j() {
    let algebra = algebra("Q", -1, -419);
    let order = Order::new(algebra.lattice("1/2+3j/2+k, i/18+25j/9+5k/6, 3j+2k, 3k").unwrap()).unwrap();
    let other = order.conjugated_by(&algebra.quaternion("j").unwrap()).unwrap();
    assert_ne!(order, other);
    assert_eq!(order.conjugated_by(&order.isomorphism_to(&other).unwrap().unwrap()).unwrap(), other);
}

#[test]
fn some_maximal_order_has_no_square_root_of_minus_one() {
    let classes = order("w^2-w-24", "1").left_class_set().unwrap();
    let (one, zero) = (classes.order().field().rational(1), classes.order().field().rational(0));
    let roots: Vec<_> = right_orders(&classes).map(|o| o.lattice().element(&one, Some(&zero)).unwrap()).collect();
    assert!(roots.contains(&None) && roots.iter().any(Option::is_some));
    assert!(roots.iter().flatten().all(|x| (x * x).coefficients()[0] == -&one));
}

/// Here a minimal vector has a multiple by a scalar that is minimal too, and the two give one unit.
#[test]
fn a_unit_is_counted_once() {
    let order = OrderRequest::new().field("w^2-3").level("4").genus("i").order().unwrap();
    for method in [Method::Local, Method::Global, Method::Neighbours] {
        let classes = order.class_search().method(method).run().unwrap();
        assert_eq!((classes.class_number(), classes.mass()), (&3.into(), Rational::new(2, 3).unwrap()));
    }
    let saved = output("classes --field w^2-3 --level 4 --genus i --format json", b"");
    let read = json("classes --order -", saved.as_bytes());
    assert_eq!((&read["class_number"], &read["mass"]), (&3.into(), &"2/3".into()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_million_classes_stream_in_little_memory() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let request = "classes --field w^2-w-1 --level 7853 --format json --threads 2".split(' ');
    let mut child = Command::new(env!("CARGO_BIN_EXE_quatclass")).args(request).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).split(b'\n');
    // The command is still alive at this point, as it waits to write the rest.
    assert!(lines.nth(1_000_000).is_some());
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    assert!(peak.trim_end_matches("kB").trim().parse::<u64>().unwrap() < 100_000, "{peak}");
    assert!(lines.count() > 27_000 && child.wait().unwrap().success());
}
