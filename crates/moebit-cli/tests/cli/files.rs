//! Nothing is lost.

use crate::harness::*;

#[test]
fn a_file_transforms_onto_itself() {
    let folder = Folder::new();
    folder.write("t.bin", [0xe8]);
    folder.ok("chmod 600 t.bin; ln -s t.bin link.bin; moebit transform link.bin -o link.bin");
    assert_eq!(folder.read("t.bin"), [0x68]);
    assert!(folder.ok("ls -l t.bin").starts_with("-rw-------"));
    assert!(folder.path("link.bin").is_symlink() && folder.file_count() == 2);
}

#[test]
fn the_extension_picks_the_format() {
    let folder = Folder::new();
    folder.ok("for out in t.hex t.bin t.txt; do moebit table -e 00001000 -o $out; done");
    assert_eq!(
        [folder.read("t.hex"), folder.read("t.bin"), folder.read("t.txt")],
        [&b"0x10\n"[..], &[16], b"00001000\n"]
    );
    assert_eq!(
        folder.ok("moebit table t.hex; moebit table - --from raw < t.bin"),
        "00001000\n00001000"
    );
}

#[test]
fn a_failed_or_killed_write_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("out", "old");
    folder.fails("moebit table -e 'x0 +' -o out", 2, "column");
    // A limit on file size stands in for a full disk; unless its signal is ignored, it kills.
    folder.fails("trap '' XFSZ; ulimit -f 1; moebit table -e x0*x19 -o out", 1, "cannot write out");
    assert_ne!(folder.shell("ulimit -c 0 -f 1; moebit table -e x0*x19 -o out").code, Some(0));
    assert_eq!(folder.read("out"), b"old");
    assert!(folder.file_count() == 1 || !cfg!(target_os = "linux"));
}
