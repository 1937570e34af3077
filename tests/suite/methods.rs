//! The three methods against each other and against the verifier, on random orders.

use std::collections::HashSet;

use quatclass::{ClassSet, Format, IdealClass, LeftIdeal, Method, Order, Rational, Report, Selection, Verifier};

use crate::draw::cases;

fn list(classes: &ClassSet) -> Vec<IdealClass> {
    classes.iter().map(Result::unwrap).collect()
}

/// Each ideal of the first set is carried to a different representative of the second, which has as many units.
fn assert_same_classes(first: &ClassSet, second: &ClassSet) {
    assert_eq!(first.unit_index_counts(), second.unit_index_counts());
    let (targets, mut reached) = (list(second), HashSet::new());
    for class in list(first) {
        let ideal = LeftIdeal::new(second.order(), class.ideal().lattice().clone()).unwrap();
        assert_eq!(ideal.reduced_norm(), class.ideal().reduced_norm());
        let (position, x) = second.class_of(&ideal).unwrap();
        let target = &targets[position as usize];
        assert_eq!(&ideal.multiplied_on_right(&x).unwrap(), target.ideal());
        assert_eq!(class.unit_index(), target.unit_index());
        assert!(reached.insert(position));
    }
    assert_eq!(reached.len(), targets.len());
}

#[test]
fn the_three_methods_find_the_same_classes() {
    cases(40, |draw| {
        let order = draw.order(40);
        println!("{order} in {} over {}", order.algebra(), order.field());
        let [local, global, neighbours] = [Method::Local, Method::Global, Method::Neighbours]
            .map(|method| order.class_search().method(method).run().unwrap());
        assert_same_classes(&local, &neighbours);
        assert_same_classes(&global, &local);
        let shares = list(&local).into_iter().map(|class| Rational::new(1, class.unit_index()).unwrap());
        assert_eq!(shares.sum::<Rational>(), order.mass().unwrap());
        let mut document = Vec::new();
        let saved = draw.pick(&[local, global, neighbours]);
        Report::new(Format::Json).classes(&saved, &Selection::All, &mut document).unwrap();
        assert_eq!(Verifier::new().run(&document).unwrap().fault(), None);
    });
}

#[test]
fn classes_descend_from_exactly_the_given_ideals() {
    cases(15, |draw| {
        let (upper, lower) = draw.until(|draw| {
            let upper = draw.order(8);
            let lower = draw.suborder(&upper);
            (upper.field().degree() < 4 && lower.mass().unwrap() <= 100.into()).then_some((upper, lower))
        });
        let moved = |class: IdealClass| class.ideal().multiplied_on_right(&draw.quaternion(upper.algebra())).unwrap();
        let given: Vec<LeftIdeal> = list(&upper.left_class_set().unwrap()).into_iter().rev().map(moved).collect();
        let above = ClassSet::from_ideals(&upper, given.clone()).unwrap();
        let [local, global] =
            [Method::Local, Method::Global].map(|m| lower.class_search().above(&above).method(m).run().unwrap());
        for class in list(&local).into_iter().chain(list(&global)) {
            let parent = &given[class.parent().unwrap() as usize];
            assert_eq!(&class.ideal().extended_to(&upper).unwrap(), parent);
            assert_eq!(&class.ideal().lattice().reduced_norm(), parent.reduced_norm());
        }
        assert_same_classes(&global, &local);
        assert_same_classes(&local, &lower.left_class_set().unwrap());
    });
}

#[test]
fn a_wrong_class_set_is_refused() {
    cases(10, |draw| {
        let classes = draw.until(|draw| draw.order(10).left_class_set().ok().filter(|c| *c.class_number() != 1));
        let mut ideals: Vec<LeftIdeal> = list(&classes).iter().map(|class| class.ideal().clone()).collect();
        let refusal = |ideals: &[LeftIdeal]| ClassSet::from_ideals(classes.order(), ideals.to_vec()).unwrap_err();
        assert!(refusal(&ideals[1..]).to_string().contains("mass"));
        ideals[0] = ideals[1].multiplied_on_right(&draw.quaternion(classes.order().algebra())).unwrap();
        assert!(refusal(&ideals).to_string().contains("equivalent"));
    });
}

#[test]
fn psi_has_one_ideal_for_each_coset_of_local_units() {
    cases(20, |draw| {
        let (upper, lower, index): (Order, Order, Rational) = draw.until(|draw| {
            let upper = draw.order(10);
            let lower = draw.suborder(&upper);
            let [above, below] = [&upper, &lower].map(|order| order.mass().unwrap());
            let index = below * Rational::new(above.denominator().clone(), above.numerator().clone()).unwrap();
            (index <= 100.into()).then_some((upper, lower, index))
        });
        let ideal = draw.pick(&list(&upper.left_class_set().unwrap())).ideal().clone();
        let psi = ideal.ideals_beneath(&lower).unwrap();
        assert_eq!([psi.len(), psi.iter().collect::<HashSet<_>>().len()].map(Rational::from), [index.clone(), index]);
        for beneath in psi {
            assert_eq!(LeftIdeal::new(&lower, beneath.lattice().clone()).unwrap(), beneath);
            assert_eq!(beneath.extended_to(&upper).unwrap(), ideal);
        }
    });
}

#[test]
fn ranges_and_samples_are_parts_of_the_whole_list() {
    cases(15, |draw| {
        let order = draw.order(1500);
        let ideals = |classes: Vec<IdealClass>| classes.iter().map(|c| c.ideal().clone()).collect::<Vec<_>>();
        let all = ideals(list(&order.left_class_set().unwrap()));
        // A set that has not been listed yet has found only some of its orbits.
        let classes = order.left_class_set().unwrap();
        assert_eq!(*classes.class_number(), all.len() as i64);
        let start = draw.below(all.len() as u64);
        let part = ideals(classes.range(start..start + 40).map(Result::unwrap).collect());
        assert_eq!(part, all[start as usize..all.len().min(start as usize + 40)]);
        let sample = ideals(classes.sample(25).unwrap());
        assert_eq!(all.iter().filter(|ideal| sample.contains(ideal)).count(), all.len().min(25));
    });
}
