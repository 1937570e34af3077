//! Every call that Python can make.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::os::unix::ffi::OsStrExt;
use std::sync::Arc;

use quatclass::*;
use rayon::prelude::*;

use crate::value::{Give, SharedThetaMap, SharedWeightedModule, Take, Value, list, unexpected};

/// A path, as bytes.
type MaybePath = Option<Box<[u8]>>;
type Function = fn(Vec<Value>, &Progress) -> Result<Value>;

/// A call is `quick` if it is plain arithmetic, which runs on the caller's thread, and otherwise `long`. One with `=`
/// has a result that can be given; one with `=>` makes the value itself.
macro_rules! calls {
    ($progress:ident; $($speed:ident $name:ident($($argument:ident: $type:ty),*) $sign:tt $body:expr;)*) => {
        /// The function, and whether it is quick.
        pub fn find(name: &str) -> Result<(Function, bool)> {
            match name {
                $(stringify!($name) => {
                    #[allow(unused_variables)]
                    fn $name(arguments: Vec<Value>, $progress: &Progress) -> Result<Value> {
                        let Ok([$($argument),*]) = <[Value; _]>::try_from(arguments) else {
                            return Err(unexpected("another number of arguments"));
                        };
                        $(let $argument = <$type as Take>::take($argument)?;)*
                        Ok(calls!(@result $sign $body))
                    }
                    Ok(($name, stringify!($speed) == "quick"))
                })*
                _ => Err(unexpected("the name of a call")),
            }
        }
    };
    (@result = $body:expr) => { ($body).give() };
    (@result => $body:expr) => { $body };
}

fn format(name: &str) -> Result<Format> {
    use Format::*;
    let all = [Text, Json, JsonLines, Gp, Sage, Magma, Latex, Dot, MatrixMarket];
    all.into_iter().find(|format| format.to_string() == name).ok_or_else(|| unexpected("a format"))
}

/// Streams a report into a file, or without one returns its text.
fn export(
    name: &str,
    path: MaybePath,
    progress: &Progress,
    write: impl FnOnce(Report, &mut (dyn Write + Send)) -> Result<()>,
) -> Result<Value> {
    let report = Report::new(format(name)?).progress(progress);
    let Some(path) = path else {
        let mut text = Vec::new();
        write(report, &mut text)?;
        return Ok(Value::Bytes(text));
    };
    let mut out = BufWriter::new(File::options().write(true).open(OsStr::from_bytes(&path))?);
    write(report, &mut out)?;
    out.flush()?;
    Ok(Value::Nothing)
}

fn resuming(progress: &Progress, checkpoint: MaybePath) -> Result<Progress> {
    checkpoint.map_or_else(|| Ok(progress.clone()), |path| progress.with_checkpoint(OsStr::from_bytes(&path)))
}

fn search(order: &Order, method: &str, above: Option<ClassSet>, progress: &Progress) -> Result<ClassSet> {
    let method = match method {
        "global" => Method::Global,
        "neighbours" => Method::Neighbours,
        "local" | "auto" => Method::Local,
        _ => return Err(unexpected("a method")),
    };
    above.iter().fold(order.class_search(), ClassSearch::above).method(method).progress(progress).run()
}

fn four(elements: Vec<Element>) -> Result<[Element; 4]> {
    elements.try_into().map_err(|_| unexpected("four coefficients"))
}

fn collect<T>(items: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
    items.collect()
}

calls! { progress;
    long field_parse(text: String) = NumberField::parse(&text)?;
    long field_from_coefficients(c: Vec<Integer>) = NumberField::from_coefficients(c)?;
    quick field_polynomial(k: NumberField) = k.polynomial();
    quick field_discriminant(k: NumberField) = k.discriminant();
    quick field_is_totally_real(k: NumberField) = k.is_totally_real();
    quick field_generator(k: NumberField) = k.generator();
    quick field_integral_basis(k: NumberField) = k.integral_basis();
    quick field_rational(k: NumberField, n: Integer, d: Integer) = Rational::new(n, d).map(|x| k.rational(x));
    long field_element(k: NumberField, text: String) = k.element(&text)?;
    long field_ideal(k: NumberField, text: String) = k.ideal(&text)?;
    long field_primes_up_to(k: NumberField, bound: u64) = k.primes_up_to(bound)?;
    long field_ideals(k: NumberField, low: u64, high: u64) = collect(k.labelled_ideals(low..=high))?;
    long field_class_number(k: NumberField) = k.class_number()?;
    long field_narrow_class_number(k: NumberField) = k.narrow_class_number()?;
    long field_assumes_grh(k: NumberField) = k.assumes_grh()?;
    long field_prove_class_group(k: NumberField) => k.prove_class_group().map(|()| Value::Nothing)?;
    long field_zeta_minus_one(k: NumberField) = k.zeta_minus_one()?;

    quick element_field(x: Element) = x.field();
    quick element_coefficients(x: Element) = x.coefficients();
    quick element_add(x: Element, y: Element) = &x + &y;
    quick element_multiply(x: Element, y: Element) = &x * &y;
    quick element_inverse(x: Element) = x.inverse();
    quick element_norm(x: Element) = x.norm();
    quick element_trace(x: Element) = x.trace();
    quick element_is_integral(x: Element) = x.is_integral();
    long element_is_totally_positive(x: Element) = x.is_totally_positive()?;

    quick ideal_new(k: NumberField, generators: Vec<Element>) = Ideal::generated_by(&k, &generators)?;
    quick ideal_field(a: Ideal) = a.field();
    quick ideal_generators(a: Ideal) = a.generators();
    quick ideal_norm(a: Ideal) = a.norm();
    quick ideal_is_integral(a: Ideal) = a.is_integral();
    quick ideal_contains(a: Ideal, x: Element) = a.contains(&x);
    quick ideal_divides(a: Ideal, b: Ideal) = a.divides(&b);
    quick ideal_multiply(a: Ideal, b: Ideal) = &a * &b;
    quick ideal_inverse(a: Ideal) = a.inverse();
    long ideal_factor(a: Ideal) = a.factor()?;
    long ideal_valuation(a: Ideal, p: Prime) = a.valuation(&p)?;
    long ideal_label(a: Ideal) = a.label()?;
    long ideal_principal_generator(a: Ideal) = a.principal_generator()?;

    long algebra_new(k: NumberField, a: Element, b: Element) = QuaternionAlgebra::new(&k, a, b)?;
    long algebra_parse(k: NumberField, text: String) = QuaternionAlgebra::parse(&k, &text)?;
    long algebra_definite(d: Ideal) = QuaternionAlgebra::definite(&d)?;
    long algebra_for_level(level: Ideal) = QuaternionAlgebra::for_level(&level)?;
    quick algebra_field(b: QuaternionAlgebra) = b.field();
    quick algebra_invariants(b: QuaternionAlgebra) = (b.a(), b.b());
    quick algebra_ramified_primes(b: QuaternionAlgebra) = b.ramified_primes();
    quick algebra_discriminant(b: QuaternionAlgebra) = b.discriminant();
    quick algebra_is_totally_definite(b: QuaternionAlgebra) = b.is_totally_definite();
    quick algebra_from_coefficients(b: QuaternionAlgebra, c: Vec<Element>) = b.from_coefficients(four(c)?)?;
    long algebra_quaternion(b: QuaternionAlgebra, text: String) = b.quaternion(&text)?;
    long algebra_quaternions(b: QuaternionAlgebra, text: String) = b.quaternions(&text)?;
    long algebra_maximal_order(b: QuaternionAlgebra) = b.maximal_order()?;

    quick quaternion_algebra(x: Quaternion) = x.algebra();
    quick quaternion_coefficients(x: Quaternion) = x.coefficients()[..];
    quick quaternion_add(x: Quaternion, y: Quaternion) = &x + &y;
    quick quaternion_multiply(x: Quaternion, y: Quaternion) = &x * &y;
    quick quaternion_inverse(x: Quaternion) = x.inverse();
    quick quaternion_conjugate(x: Quaternion) = x.conjugate();
    quick quaternion_reduced_norm(x: Quaternion) = x.reduced_norm();
    quick quaternion_reduced_trace(x: Quaternion) = x.reduced_trace();

    long lattice_new(b: QuaternionAlgebra, generators: Vec<Quaternion>) = Lattice::new(&b, &generators)?;
    quick lattice_algebra(l: Lattice) = l.algebra();
    quick lattice_generators(l: Lattice) = l.generators();
    quick lattice_z_basis(l: Lattice) = l.z_basis();
    quick lattice_contains(l: Lattice, x: Quaternion) = l.contains(&x);
    quick lattice_contains_lattice(l: Lattice, m: Lattice) = l.contains_lattice(&m);
    long lattice_sum(l: Lattice, m: Lattice) = l.sum(&m)?;
    long lattice_product(l: Lattice, m: Lattice) = l.product(&m)?;
    long lattice_intersection(l: Lattice, m: Lattice) = l.intersection(&m)?;
    long lattice_on_right(l: Lattice, x: Quaternion) = l.multiplied_on_right(&x)?;
    long lattice_on_left(l: Lattice, x: Quaternion) = l.multiplied_on_left(&x)?;
    long lattice_by_ideal(l: Lattice, a: Ideal) = l.multiplied_by_ideal(&a)?;
    long lattice_conjugate(l: Lattice) = l.conjugate();
    long lattice_dual(l: Lattice) = l.dual();
    long lattice_left_order(l: Lattice) = l.left_order();
    long lattice_right_order(l: Lattice) = l.right_order();
    long lattice_reduced_norm(l: Lattice) = l.reduced_norm();
    long lattice_index(l: Lattice, m: Lattice) = l.index(&m)?;
    long lattice_elements(l: Lattice, norm: Element, trace: Option<Element>) = l.elements(&norm, trace.as_ref())?;

    long order_new(b: QuaternionAlgebra, generators: Vec<Quaternion>) = Order::from_generators(&b, &generators)?;
    quick order_lattice(r: Order) = r.lattice();
    quick order_unit_ideal(r: Order) = r.unit_ideal();
    long order_level(r: Order) = r.reduced_discriminant();
    long order_mass(r: Order) = r.mass()?;
    long order_genus(r: Order) = r.genus()?;
    long order_local_types(r: Order) = r.local_types()?;
    long order_unit_group(r: Order) = r.unit_group()?;
    long order_suborder(r: Order, level: Ideal) = r.suborder(&level)?;
    long order_suborder_in(r: Order, genus: Genus) = r.suborder_in(&genus)?;
    long order_eichler_suborder(r: Order, level: Ideal) = r.eichler_suborder(&level)?;
    long order_maximal_overorder(r: Order) = r.maximal_overorder()?;
    long order_genera_within(r: Order, level: Ideal) = r.genera_within(&level)?;
    long order_conjugated_by(r: Order, x: Quaternion) = r.conjugated_by(&x)?;
    long order_isomorphism_to(r: Order, s: Order) = r.isomorphism_to(&s)?;
    long order_connecting_ideal(r: Order, s: Order) = r.connecting_ideal(&s)?;
    long order_classes(r: Order, method: String, above: Option<ClassSet>, checkpoint: MaybePath) =
        search(&r, &method, above, &resuming(progress, checkpoint)?)?;
    long order_export(r: Order, name: String, path: MaybePath) =>
        export(&name, path, progress, |report, out| report.order(&r, out))?;

    long left_ideal_new(r: Order, l: Lattice) = LeftIdeal::new(&r, l)?;
    long left_ideal_generated_by(r: Order, generators: Vec<Quaternion>) = LeftIdeal::generated_by(&r, &generators)?;
    quick left_ideal_lattice(i: LeftIdeal) = i.lattice();
    quick left_ideal_left_order(i: LeftIdeal) = i.left_order();
    quick left_ideal_reduced_norm(i: LeftIdeal) = i.reduced_norm();
    long left_ideal_right_order(i: LeftIdeal) = i.right_order();
    long left_ideal_inverse(i: LeftIdeal) = i.inverse();
    long left_ideal_conjugate(i: LeftIdeal) = i.conjugate();
    long left_ideal_product(i: LeftIdeal, j: LeftIdeal) = i.product(&j)?;
    long left_ideal_on_right(i: LeftIdeal, x: Quaternion) = i.multiplied_on_right(&x)?;
    long left_ideal_extended_to(i: LeftIdeal, s: Order) = i.extended_to(&s)?;
    long left_ideal_beneath(i: LeftIdeal, s: Order) = i.ideals_beneath(&s)?;
    long left_ideal_equivalence_to(i: LeftIdeal, j: LeftIdeal) = i.equivalence_to(&j)?;
    long left_ideal_principal_generator(i: LeftIdeal) = i.principal_generator()?;

    long genus_all(b: QuaternionAlgebra, level: Ideal) = Genus::all(&b, &level)?;
    long genus_from_label(b: QuaternionAlgebra, level: Ideal, label: String) = Genus::from_label(&b, &level, &label)?;
    quick genus_algebra(g: Genus) = g.algebra();
    quick genus_level(g: Genus) = g.level();
    quick genus_local(g: Genus) = g.local();
    long genus_mass(g: Genus) = g.mass()?;

    long document_read(bytes: Box<[u8]>) = Document::read(&bytes)?;
    quick document_order(d: Document) = d.order();
    long document_ideals(d: Document) = d.ideals()?;
    long verify(bytes: Box<[u8]>, partial: bool) = Verifier::new().partial(partial).progress(progress).run(&bytes)?;

    long classes_from_ideals(r: Order, ideals: Vec<LeftIdeal>) = ClassSet::from_ideals(&r, ideals)?;
    quick classes_number(c: ClassSet) = c.class_number();
    quick classes_mass(c: ClassSet) = c.mass();
    quick classes_unit_index_counts(c: ClassSet) = c.unit_index_counts();
    quick classes_module(c: ClassSet) = c.brandt_module();
    long classes_range(c: ClassSet, start: u64, end: u64) = collect(c.range(start..end))?;
    long classes_sample(c: ClassSet, count: u64) = c.sample(count)?;
    long classes_class_of(c: ClassSet, i: LeftIdeal) = c.class_of(&i)?;
    long classes_types(c: ClassSet) = c.types()?;
    long classes_two_sided_ideals(c: ClassSet) = c.two_sided_ideals()?;
    long classes_export(c: ClassSet, start: u64, end: Option<u64>, name: String, path: MaybePath) =>
        export(&name, path, progress, |report, out| {
            report.classes(&c, &end.map_or(Selection::All, |end| Selection::Range(start..end)), out)
        })?;

    long module_matrix(m: BrandtModule, n: Ideal) = m.with_progress(progress).matrix(n)?;
    long module_atkin_lehner(m: BrandtModule, p: Prime) = m.with_progress(progress).atkin_lehner(&p)?;
    long module_class_group_action(m: BrandtModule, a: Ideal) = m.with_progress(progress).class_group_action(&a)?;
    long module_unit_indices(m: BrandtModule) = m.with_progress(progress).unit_indices()?;
    long module_inner_product(m: BrandtModule, x: Vec<Integer>, y: Vec<Integer>) = m.inner_product(&x, &y)?;
    long module_projection(m: BrandtModule, larger: BrandtModule) = m.with_progress(progress).projection(&larger)?;
    long module_pull_back(m: BrandtModule, larger: BrandtModule, x: Vec<Integer>) =
        m.with_progress(progress).pull_back(&larger, &x)?;
    long module_push_forward(m: BrandtModule, larger: BrandtModule, x: Vec<Integer>) =
        m.with_progress(progress).push_forward(&larger, &x)?;
    long module_export(m: BrandtModule, n: Ideal, name: String, path: MaybePath) =>
        export(&name, path, progress, |report, out| {
            report.brandt(&m.with_progress(progress), &Operators::new().hecke(n), out)
        })?;

    quick matrix_row_sum(t: BrandtMatrix) = t.row_sum();
    long matrix_rows(t: BrandtMatrix, start: u64, end: u64) = t.rows(start..end)?;
    long matrix_apply(t: BrandtMatrix, x: Vec<Integer>) = t.apply(&x)?;
    long matrix_block(t: BrandtMatrix, start: u64, end: u64) => {
        let rows = t.rows(start..end)?;
        let word = |n: u64| u32::try_from(n).map_err(|_| unexpected("a matrix with fewer than 2^32 columns"));
        let lengths = collect(rows.iter().map(|row| word(row.len() as u64)))?;
        let columns = collect(rows.iter().flatten().map(|entry| word(entry.0)))?;
        let counts = collect(rows.iter().flatten().map(|entry| word(entry.1)))?;
        Value::List([lengths, columns, counts].map(Value::Words).into())
    };
    long matrix_sparse(t: BrandtMatrix) => {
        let sparse = t.to_sparse()?;
        let lengths = sparse.starts.windows(2).map(|ends| (ends[1] - ends[0]) as u32).collect();
        Value::List([lengths, sparse.columns, sparse.counts].map(Value::Words).into())
    };

    long left_ideal_theta_series(i: LeftIdeal, bound: u64) = i.theta_series(bound)?;
    long order_ternary_theta_series(r: Order, bound: u64) = r.ternary_theta_series(bound)?;
    long module_eigenspaces(m: BrandtModule) = m.with_progress(progress).eigenspaces()?;
    long eigenspace_parts(s: Eigenspace) => list![s.hecke_field(), s.eigenvalues(), s.is_eisenstein(), s.basis()];
    long module_theta_map(m: BrandtModule, through: ClassSet, bound: u64) =
        Arc::new(m.with_progress(progress).theta_map(&through, bound)?);
    long theta_map_apply(t: SharedThetaMap, x: Vec<Integer>) = t.apply(&x)?;
    long theta_map_apply_to_eigenspace(t: SharedThetaMap, s: Eigenspace) = t.apply_to_eigenspace(&s)?;
    long module_with_weight(m: BrandtModule, weight: Vec<u32>) =
        Arc::new(m.with_progress(progress).with_weight(&weight)?);
    quick weighted_parts(m: SharedWeightedModule) =>
        list![m.weight(), m.coefficient_field(), m.real_roots(), m.block_dimensions()];
    long weighted_matrix(m: SharedWeightedModule, n: Ideal) = m.matrix(n)?;

    long forms_new(k: NumberField, weight: Vec<u32>) = HilbertForms::new(&k, &weight)?;
    quick forms_weight(f: HilbertForms) = f.weight();
    quick forms_weight_element(f: HilbertForms) = f.weight_element();
    long forms_at_level(f: HilbertForms, level: Ideal) = f.with_progress(progress).at_level(&level)?;
    quick space_dimensions(s: CuspSpace) = (s.cusp_dimension(), s.new_dimension());
    quick space_order(s: CuspSpace) = s.order();
    long space_trace(s: CuspSpace, n: Ideal) = s.trace(&n)?;
    long space_newforms(s: CuspSpace, bound: u64, rational: bool) =
        if rational { s.rational_newforms(bound) } else { s.newforms(bound) }?;
    long forms_newforms(f: HilbertForms, level: Ideal, bound: u64, rational: bool, checkpoint: MaybePath) =
        {
        let forms = f.with_progress(&resuming(progress, checkpoint)?);
        if rational { forms.rational_newforms(&level, bound) } else { forms.newforms(&level, bound) }?
    };
    quick newforms_parts(f: Newforms) => list![f.primes(), f.forms(), f.missing(), f.is_probabilistic()];
    long newforms_export(f: Newforms, name: String, path: MaybePath) =>
        export(&name, path, progress, |report, out| report.newforms(&f, out))?;

    long sweep_classes(k: NumberField, ramified: Option<Ideal>, ideals: bool) =
        ramified.iter().try_fold(Sweep::classes(&k)?, Sweep::ramified)?.ideals(ideals);
    quick sweep_dimensions(f: HilbertForms) = Sweep::dimensions(&f);
    quick sweep_newforms(f: HilbertForms, bound: u64, rational: bool) =
        if rational { Sweep::rational_newforms(&f, bound) } else { Sweep::newforms(&f, bound) };
    long sweep_labels(s: Sweep, low: u64, high: u64) = collect(s.levels(low..=high).map(|level| Ok(level?.0)))?;
    long sweep_lines(s: Sweep, k: NumberField, labels: Vec<String>) = {
        let sweep = s.progress(progress);
        labels.par_iter().map(|label| sweep.line(&k.ideal(label)?)).collect::<Result<Vec<_>>>()?
    };
}
