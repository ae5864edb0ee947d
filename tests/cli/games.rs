//! `solve` on the benchmark's families, at sizes that one unlucky algorithm would never finish.

#[path = "../../benches/bench/games/families.rs"]
mod families;

use families::Family;

use super::{Folder, is_installed};

const CASES: [(Family, usize); 4] = [
    (families::two_counters, 26),
    (families::core, 60),
    (families::ladder, 20_000),
    (families::random, 20_000),
];

#[test]
fn auto_solves_every_family_and_the_same_way_each_time() {
    let (folder, oink) = (Folder::new(), is_installed("oink"));
    for (family, size) in CASES {
        families::write(family, size, &folder.path("g.pg")).unwrap();
        folder.run("solve g.pg -o g.sol").ok();
        assert_eq!(folder.run("verify g.pg g.sol").ok(), "CORRECT\n");
        assert!(folder.run("solve g.pg").ok() == folder.read("g.sol"));
        if oink {
            assert!(folder.shell("oink g.pg -v --sol g.sol").ok().contains("solution verified"));
        }
    }
}

#[test]
fn other_solvers_read_the_names_that_we_write() {
    let folder = Folder::with(&[("g.pg", "start 7;\n7 2 0 3,7 \"a; %22b%22%0A◇\";\n3 1 1 3;\n")]);
    folder.run("convert g.pg --to pgsolver -o ours.pg").ok();
    assert_eq!(folder.read("ours.pg"), "parity 1;\n0 2 0 1,0 \"a; %22b%22%0A◇\";\n1 1 1 1 \"3\";\n");
    for (tool, line) in
        [("oink", "ours.pg g.sol"), ("pgsolver", "-global recursive ours.pg --printsolonly > g.sol")]
    {
        if is_installed(tool) {
            folder.shell(&format!("{tool} {line}")).ok();
            assert_eq!(folder.run("verify ours.pg g.sol").ok(), "CORRECT\n");
        }
    }
}
