//! `-o` and `--model`: whole files or none, never over an input, and into whatever can be written to.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::{Folder, GAME, MODEL, Run};

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::with(&[("g.pg", GAME), ("m.yaml", MODEL)]);
    symlink("g.pg", folder.path("link")).unwrap();
    for arguments in ["solve g.pg -o ./g.pg", "solve g.pg -o link", "check m.yaml -f p --model m.yaml"] {
        folder.run(arguments).fails(2, "is an input");
    }
    folder.shell("\"$MUBRIDGE\" solve - -o g.pg <g.pg").fails(2, "is an input");
    folder.run("sat -f p -o same --model ./same").fails(2, "same file");
    assert_eq!((folder.read("g.pg"), folder.read("m.yaml")), (GAME.into(), MODEL.into()));
}

#[test]
fn a_failure_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::with(&[("m.yaml", MODEL), ("old.aut", "old")]);
    folder.run("convert m.yaml -o old.aut").fails(2, "--lossy");
    folder.run("sat -f 'p &' -o old.aut").fails(2, "expected a formula");
    folder.run("sat -f p --model nowhere/m.yaml").fails(2, "folder");
    assert_eq!(folder.run("sat -f p --model old.aut").fails(2, "--lossy"), "SAT\n");
    assert_eq!(folder.run("sat -f false --model old.aut").fails(0, "left as it was"), "UNSAT\n");
    assert_eq!((folder.read("old.aut"), folder.listing().len()), ("old".into(), 2));
}

#[test]
fn links_and_permissions_survive() {
    let folder = Folder::with(&[("old", "")]);
    fs::set_permissions(folder.path("old"), Permissions::from_mode(0o640)).unwrap();
    for target in ["old", "new"] {
        let link = format!("to-{target}");
        symlink(target, folder.path(&link)).unwrap();
        folder.run(&format!("sat -f p -o {link}")).ok();
        assert!(folder.path(&link).is_symlink());
        assert_eq!(folder.read(target), "SAT\n");
    }
    assert_eq!(fs::metadata(folder.path("old")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn devices_and_pipes_are_written_to() {
    let folder = Folder::new();
    assert!(folder.run("sat -f p --model /dev/stdout").ok().starts_with("SAT\nkripke: 1"));
    folder.shell("(echo first; \"$MUBRIDGE\" sat -f p -o /dev/stdout; echo last) >log").ok();
    assert_eq!(folder.read("log"), "first\nSAT\nlast\n");
    assert_eq!(
        folder.shell("mkfifo fifo; \"$MUBRIDGE\" sat -f p -o fifo & cat fifo; wait; test -p fifo").ok(),
        "SAT\n"
    );
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for command in ["solve -", "info -"] {
        let mut child = Folder::new().start(command);
        drop(child.stdout.take());
        let run = Run::of(child, command, GAME.as_bytes());
        assert_eq!((run.status, &*run.err), (Some(0), ""));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::with(&[("g.pg", GAME)]);
    for arguments in
        ["solve g.pg -o /dev/full", "sat -f p >/dev/full", "sat -f p --model /dev/full", "man >/dev/full"]
    {
        folder.shell(&format!("\"$MUBRIDGE\" {arguments}")).fails(2, "No space left");
    }
}

#[test]
fn the_extension_picks_the_format_and_the_compression() {
    let folder = Folder::with(&[("g.pg", GAME)]);
    for (name, start) in [("m.JSON", "{"), ("m.dot", "digraph"), ("m.hoa", "HOA: v1"), ("m.txt", "kripke: 1")]
    {
        folder.run(&format!("sat -f p --model {name}")).ok();
        assert!(folder.read(name).starts_with(start), "{name}");
    }
    for (name, magic) in [("out.pg.gz", &b"\x1f\x8b"[..]), ("out.pg.bz2", b"BZh")] {
        folder.run(&format!("convert g.pg -o {name}")).ok();
        assert!(fs::read(folder.path(name)).unwrap().starts_with(magic));
        assert_eq!(folder.run(&format!("convert {name} --to pgsolver")).ok(), GAME);
    }
    folder.run("solve g.pg -o g.yaml").fails(2, "cannot be written as yaml");
}
