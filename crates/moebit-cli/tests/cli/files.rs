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

#[test]
fn tables_past_the_budget_give_the_same_bytes() {
    let (folder, mut bytes) = (Folder::new(), vec![0; 1 << 20]);
    fastrand::Rng::with_seed(1).fill(&mut bytes);
    folder.write("t.bin", &bytes);
    folder.ok("moebit table -e 'x0*x9*x22 + x17*x20' -o low.bin");
    for (memory, over) in [
        ("512K", ""),
        ("100K", ""),
        ("8K", ""),
        ("64K", "--over x2,x11,x18,x21"),
        ("16K", "--over x3"),
    ] {
        folder.ok(&format!("moebit transform t.bin {over} > a.bin; moebit transform t.bin {over} -o b.bin --memory {memory}"));
        assert!(folder.read("a.bin") == folder.read("b.bin"), "{memory} {over}");
    }
    let ones: u32 = bytes.iter().map(|byte| byte.count_ones()).sum();
    assert_eq!(
        folder.ok("moebit weight t.bin --memory 64K; moebit degree low.bin --memory 64K"),
        format!("{ones}\n3")
    );
    folder.fails("moebit transform t.bin --memory 64K", 3, "-o FILE.bin");
    folder.fails(
        "trap '' XFSZ; ulimit -f 500; moebit transform t.bin -o t.bin --memory 64K",
        1,
        "cannot write",
    );
    folder.ok("moebit transform t.bin -o t.bin --memory 64K; moebit transform t.bin -o t.bin --memory 64K");
    assert!(folder.read("t.bin") == bytes);
}

#[test]
fn a_table_written_while_it_is_transformed_gives_the_same_bytes() {
    let (folder, mut bytes) = (Folder::new(), vec![0; 1 << 24]);
    fastrand::Rng::with_seed(2).fill(&mut bytes);
    folder.write("t.bin", &bytes);
    folder.ok("moebit transform t.bin > a.bin; moebit transform t.bin -o b.bin; moebit transform t.bin -o c.bin --threads 1");
    assert!(
        folder.read("a.bin") == folder.read("b.bin")
            && folder.read("a.bin") == folder.read("c.bin")
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_link_to_a_descriptor_is_a_stream() {
    let folder = Folder::new();
    folder.write("t.bin", [0xe8]);
    folder.ok("ln -s /dev/stderr link; ln -s link chain; ln -s /proc/self/fd descriptors");
    for path in ["/dev/stderr", "/proc/self/fd/2", "/dev/fd/3", "chain", "descriptors/3"] {
        let run = format!("moebit transform t.bin --to raw -o {path}");
        folder.ok(&format!("printf a > log; {{ {run}; printf z >&2; }} 2>>log 3>&2"));
        assert_eq!(folder.read("log"), b"a\x68z", "{path}");
    }
    folder.ok("{ echo a; moebit table -e 01 -o /dev/stdout; echo z; } > log");
    assert_eq!(folder.read("log"), b"a\n01\nz\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_replaced_file_keeps_its_owner_or_loses_the_owners_bits() {
    let folder = Folder::new();
    let replace = |before: &str, user: &str| {
        let run = format!("{user} ./moebit table -e 01 -o out; stat -c '%u:%g %a' out");
        folder.ok(&format!("set -e; rm -f out; echo old > out; {before}; {run}"))
    };
    let own = folder.ok("cp $(which moebit) .; chmod 777 .; echo $(id -u):$(id -g)");
    assert_eq!(replace("chmod 4750 out", ""), format!("{own} 4750"));
    // Only root can set up another's file.
    if own == "0:0" {
        let theirs = "chown 1234:5678 out; chmod 6772 out";
        assert_eq!(replace(theirs, ""), "1234:5678 6772");
        let user = "setpriv --reuid 4321 --regid 4321";
        assert_eq!(replace(theirs, &format!("{user} --groups 5678")), "4321:5678 2772");
        assert_eq!(replace(theirs, &format!("{user} --clear-groups")), "4321:4321 722");
    }
    assert_eq!(folder.read("out"), b"01\n");
}
