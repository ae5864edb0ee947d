//! `game`, `solve` and `lift`: what a game remembers, and what `lift` refuses.

use std::fs;

use crate::corpus::Group;
use crate::{Folder, GAME, MODEL, fixture};

/// Exports to `g.pg` and solves to `g.sol`.
fn export(folder: &Folder, arguments: &str) {
    folder.run(&format!("game {arguments} -o g.pg")).ok();
    folder.run("solve g.pg -o g.sol").ok();
}

#[test]
fn no_option_has_to_be_repeated() {
    let folder = Folder::with(&[("list", "<>p\n[]!p\n"), ("dead.aut", "des (0,1,2)\n(0,a,1)\n")]);
    let cases = [
        ("-f '[]p & []!p'", "--allow-deadlocks", "SAT"),
        ("-f '[]p & <><>!p'", "--logic ltl", "UNSAT"),
        ("-f '[]p & <><>!p'", "", "SAT"),
        ("list", "--conjoin", "UNSAT"),
        ("-f 'AG AF p & AG AF !p'", "--method focus", "SAT"),
        ("-f 'AG EX true' --on dead.aut", "--loop-dead-ends", "HOLDS"),
    ];
    for (operands, options, verdict) in cases {
        export(&folder, &format!("{operands} {options}"));
        assert_eq!(folder.run(&format!("lift {operands} g.pg g.sol --json")).json()["verdict"], verdict);
        assert_eq!(folder.run(&format!("lift {operands} g.pg g.sol {options}")).ok().trim(), verdict);
    }
}

#[test]
fn a_game_with_a_given_tracker_is_lifted_without_it() {
    let folder = Folder::with(&[("f.mu", "(nu Y. mu X. (p & <>Y) | <>X) & AG EF !p")]);
    folder.shell("\"$MUBRIDGE\" automaton f.mu --stage tracking | \"$MUBRIDGE\" determinize >t.hoa").ok();
    assert_eq!(folder.run("sat f.mu --tracker t.hoa").ok(), "SAT\n");
    export(&folder, "f.mu --tracker t.hoa");
    assert!(folder.run("lift f.mu g.pg g.sol --json").json()["model"].is_object());
}

#[test]
fn foreign_and_altered_games_are_refused() {
    let folder = Folder::with(&[
        ("m.yaml", MODEL),
        ("other.yaml", &MODEL.replace("send", "drop")),
        ("plain.pg", GAME),
    ]);
    export(&folder, "-f 'EF p'");
    let game = folder.read("g.pg");
    folder.run("lift -f 'EF q' g.pg g.sol").fails(2, "not made from");
    folder.run("lift -f 'EF p' plain.pg g.sol").fails(2, "not made by");
    folder.run("lift -f 'EF p' g.pg g.sol --on m.yaml").fails(2, "no acceptance game");
    folder.run("lift -f 'EF p' g.pg g.sol --allow-deadlocks").fails(2, "--allow-deadlocks");
    folder.write("g.pg", game.replace("mubridge=1", "mubridge=2"));
    folder.run("lift -f 'EF p' g.pg g.sol").fails(2, "version 2");
    folder.write("g.pg", game.replacen(" \"mubridge", ",0 \"mubridge", 1));
    folder.run("lift -f 'EF p' g.pg g.sol").fails(2, "not made from");

    export(&folder, "-f 'EF p' --on m.yaml");
    folder.run("lift -f 'EF p' g.pg g.sol").fails(2, "--on");
    folder.run("lift -f 'EF p' g.pg g.sol --on other.yaml").fails(2, "not made from");
}

#[test]
fn a_wrong_solution_is_not_lifted() {
    let folder = Folder::new();
    export(&folder, "-f 'EF p'");
    let vertices = folder.read("g.sol").lines().count() - 1;
    folder.write("g.sol", (0..vertices).map(|vertex| format!("{vertex} 1;\n")).collect::<String>());
    assert_eq!(folder.run("lift -f 'EF p' g.pg g.sol").fails(4, "the solution is wrong"), "");
}

/// These files must never be made anew: they stand for games that users have kept.
#[test]
fn games_of_version_1_are_still_lifted() {
    let folder = Folder::new();
    for entry in fs::read_dir(fixture("stored/games-1")).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), folder.0.path().join(entry.file_name())).unwrap();
    }
    let cases = [
        ("fair.mu", "sat", "SAT"),
        ("fair.mu", "tracker", "SAT"),
        ("never.ltl", "unsat", "UNSAT"),
        ("fair.mu --on model.yaml", "check", "HOLDS"),
        ("echo.ehoa", "synth", "REALIZABLE"),
        ("fairness.ctlstar", "paths", "SAT"),
        ("rests.ltl --on model.yaml", "linear-check", "FAILS"),
        ("guess.ehoa", "guessing", "REALIZABLE"),
    ];
    for (operands, game, verdict) in cases {
        assert_eq!(
            folder.run(&format!("lift {operands} {game}.pg {game}.sol --json")).json()["verdict"],
            verdict
        );
    }
}

/// `lift` rebuilds a stored game, so any change to translations, reductions or constructions that shows
/// in an exported game breaks the games that users have kept. It needs a new version of the stamp.
#[test]
fn games_of_version_1_are_still_built_the_same() {
    let (folder, groups) = (Folder::with(&[("m.yaml", MODEL)]), Group::all());
    for row in fs::read_to_string(fixture("stored/games-1/checksums.tsv")).unwrap().lines().skip(1) {
        let [name, options, expected] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("a row has three fields: {row}");
        };
        let mut checksum = flate2::Crc::new();
        for (formula, _) in groups[name].formulas.iter().step_by(10) {
            checksum.update(
                folder
                    .run(&format!("game -f '{formula}' {} {options}", groups[name].options))
                    .ok()
                    .as_bytes(),
            );
        }
        assert_eq!(format!("{:08x}", checksum.sum()), expected, "{name} {options}");
    }
}
