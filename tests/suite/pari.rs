//! PARI's calculator as an independent oracle.

use std::io::Write;
use std::process::{Command, Stdio};

/// What a script prints. Each statement is on one line, and any error fails the test.
#[track_caller]
pub fn gp_lines(script: &str) -> String {
    let mut gp = Command::new("gp");
    gp.args(["-q", "-f", "-s", "400M", "-D", "nbthreads=1"]);
    let mut gp = gp.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().expect("gp is needed");
    let mut stdin = gp.stdin.take().unwrap();
    let result = std::thread::scope(|scope| {
        scope.spawn(move || writeln!(stdin, "{script}").unwrap());
        gp.wait_with_output().unwrap()
    });
    assert_eq!(String::from_utf8_lossy(&result.stderr), "");
    String::from_utf8(result.stdout).unwrap()
}

/// The same without line ends.
#[track_caller]
pub fn gp(script: &str) -> String {
    gp_lines(script).replace('\n', "")
}

/// A vector in GP's notation.
pub fn vector<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(","))
}

/// A polynomial in e, from its coefficients.
pub fn in_e(coefficients: &[quatclass::Integer]) -> String {
    format!("Polrev({},'e)", vector(coefficients))
}
