//! The commands in the README and the docs give the output that is shown.

use crate::harness::*;
use std::path::Path;

#[test]
fn console_blocks_are_true() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let docs = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in docs.filter(|path| path.is_file()).chain([root.join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        for block in
            text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap())
        {
            for example in block.split("\n$ ").skip(1) {
                let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
                if line.contains("--method sat") && !has_solver() {
                    continue;
                }
                assert_eq!(
                    ok(&format!("cd '{}'; {line}", root.display())),
                    shown,
                    "{}: {line}",
                    page.display()
                );
                commands += 1;
            }
        }
    }
    assert!(commands > 15);
}
