//! Each result says what it rests on.

use serde_json::json;

use crate::common::{json, output};

/// A field whose Minkowski bound is above 2000.
const LARGE: &str = "w^2-27000003";

#[test]
fn every_result_from_a_mass_names_its_class_group_and_its_zeta_value() {
    let cubic = "--field w^3-w^2-2w+1 --level 41.1";
    for (command, formats) in [
        ("order", "text latex gp sage magma"),
        ("genera", "text latex gp"),
        ("classes", "text dot"),
        ("brandt --hecke 2", "text mtx"),
        ("theta --bound 4", "text"),
        ("newforms --primes-up-to 8", "text latex gp"),
        ("types", "text"),
        ("identify --ideal 1", "text"),
    ] {
        let document = json(&format!("{command} {cubic}"), b"");
        assert_eq!(document["zeta"], json!({"value": "-1/21", "method": "bounded", "denominator": 21}), "{command}");
        assert_eq!(document["assumes_grh"], false, "{command}");
        for format in formats.split(' ') {
            let text = output(&format!("{command} {cubic} --format {format}"), b"");
            assert!(
                text.contains("proved, with the units") && text.contains("-1/21, by a proved denominator (21)"),
                "{text}"
            );
        }
    }
    assert!(output("table --field Q(sqrt5) --norms 1", b"").contains("1/30, by an exact formula"));
    assert_eq!(json("order --field Q --level 2", b"")["zeta"], json!({"value": "-1/12", "method": "formula"}));
    assert!(json("order --field w^2+1 --algebra 1,1", b"")["zeta"].is_null());
}

#[test]
fn the_riemann_hypothesis_is_named_exactly_where_it_is_used() {
    for (command, assumes) in [
        ("genera --level 2", true),
        ("genera --level 2 --proof", false),
        ("identify --ideal 3,w --against 1", true),
        ("identify --ideal 1+i --against 1", false),
        ("elements --norm 2", false),
    ] {
        let command = format!("{command} --field {LARGE} --algebra -1,-1");
        assert_eq!(json(&command, b"")["assumes_grh"], assumes, "{command}");
        assert_eq!(output(&command, b"").contains("Riemann hypothesis"), assumes, "{command}");
    }
}

#[test]
fn a_list_of_newforms_says_whether_it_is_proved_complete() {
    for (options, chance) in
        [("389", false), ("389 --rational", false), ("5077 --rational", true), ("1089", true), ("49", false)]
    {
        let command = format!("newforms --field Q --primes-up-to 5 --level {options}");
        assert_eq!(json(&command, b"")["probabilistic"], chance, "{options}");
        assert_eq!(output(&command, b"").contains("random choices"), chance, "{options}");
    }
}
