//! The examples in `--help`, and the `sh` blocks of the README and the docs, all run.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::common::output;

/// Runs shell scripts one after another in a scratch directory, with the command on the path.
fn assert_all_run<'a>(source: &str, scripts: impl IntoIterator<Item = &'a str>) -> usize {
    let directory = tempfile::tempdir().unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_quatclass")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let run = |script: &&str| {
        let mut shell = Command::new("bash");
        shell.args(["-e", "-o", "pipefail", "-c", script]).env("PATH", &path).current_dir(&directory);
        let result = shell.stdin(Stdio::null()).output().unwrap();
        assert!(result.status.success(), "{source}:\n{script}\n{}", String::from_utf8_lossy(&result.stderr));
    };
    scripts.into_iter().inspect(run).count()
}

#[test]
fn every_command_has_examples_that_run() {
    let overview = output("--help", b"");
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
    let commands: Vec<&str> = names.filter(|name| *name != "help").chain([""]).collect();
    assert!(commands.contains(&"classes"));
    for command in commands {
        let help = output(&format!("{command} --help"), b"");
        let examples = help.lines().skip_while(|line| !line.starts_with("Example"));
        assert!(assert_all_run(command, examples.filter(|line| line.starts_with("  "))) > 0, "{command}");
    }
}

#[test]
fn the_shell_blocks_of_the_docs_run() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut blocks = 0;
    for page in pages.filter(|path| path.extension().is_some_and(|e| e == "md")).chain([root.join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let scripts = text.split("```sh\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
        blocks += assert_all_run(&page.display().to_string(), scripts);
    }
    assert!(blocks > 0);
}

#[test]
fn each_layer_uses_only_those_that_the_architecture_page_lists_before_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| `")).take_while(|line| line.starts_with('|'));
    let layers: Vec<&str> = rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2)).collect();
    let library = std::fs::read_to_string(root.join("src/lib.rs")).unwrap();
    assert_eq!(
        layers,
        library.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect::<Vec<_>>()
    );
    for (height, layer) in layers.iter().enumerate() {
        let mut paths = vec![root.join("src").join(layer), root.join(format!("src/{layer}.rs"))];
        while let Some(path) = paths.pop() {
            paths.extend(std::fs::read_dir(&path).into_iter().flatten().map(|entry| entry.unwrap().path()));
            let text = std::fs::read_to_string(&path).unwrap_or_default();
            let code = text.split("#[cfg(test)]\nmod").next().unwrap();
            for higher in &layers[height + 1..] {
                let uses =
                    |line: &str| !line.trim_start().starts_with("//") && line.contains(&format!("crate::{higher}"));
                assert!(!code.lines().any(uses), "{} uses {higher}", path.display());
            }
        }
    }
}
