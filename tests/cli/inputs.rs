//! Batches, conjunctions, pipes, and files as people save them.

use std::io::{BufRead, BufReader, Write};

use crate::{BUCHI, Folder, GAME, MODEL, Run};

#[test]
fn a_batch_keeps_its_order_and_survives_bad_inputs() {
    let stream = format!("{BUCHI}HOA: v1 nonsense --END--\n{}", BUCHI.replace("{0}", ""));
    let folder = Folder::with(&[("list.ltl", "F p\n// a comment\nG p & F !p\n"), ("stream.hoa", &stream)]);
    for jobs in [1, 4] {
        let run = folder.run(&format!("sat list.ltl -f 'p &' missing -f q stream.hoa -j {jobs}"));
        assert!(run.err.contains("missing") && run.err.contains("stream.hoa:9:"), "{run:?}");
        let expected = "SAT\tlist.ltl:1\nUNSAT\tlist.ltl:3\nSAT\tq\nSAT\tstream.hoa#1\nUNSAT\tstream.hoa#3\n";
        assert_eq!(run.fails(2, "<formula>:1:4"), expected);
    }
}

#[test]
fn conjoin_mixes_all_kinds_of_input() {
    let folder = Folder::with(&[("fg.hoa", BUCHI), ("even.ltl", "nu X. p & ()()X")]);
    let cases = [
        ("fg.hoa -f '[]<>!p'", "UNSAT"),
        ("fg.hoa -f 'EG EX !p'", "SAT"),
        ("fg.hoa -f 'EG !p'", "UNSAT"),
        ("even.ltl -f 'EX !p & EX p'", "SAT"),
        ("even.ltl -f 'EX EX !p'", "UNSAT"),
        ("-f 'F p' -f 'EG !p'", "UNSAT"),
    ];
    for (operands, verdict) in cases {
        assert_eq!(
            folder.run(&format!("sat --conjoin {operands} --json")).json()["verdict"],
            verdict,
            "{operands}"
        );
    }
}

#[test]
fn the_extension_names_the_logic_unless_the_option_does() {
    let text = "[]p & <><>!p";
    let folder = Folder::with(&[("a.LTL", text), ("a.mu", text), ("a.ctl", "A G F p")]);
    assert_eq!(folder.run("sat a.LTL a.mu").ok(), "UNSAT\ta.LTL\nSAT\ta.mu\n");
    assert_eq!(folder.run("sat a.LTL --logic mu").ok(), "SAT\n");
    folder.run("sat a.ctl").fails(2, "a.ctl:1:5");
}

#[test]
fn every_way_of_saving_a_file_gives_the_same_result() {
    let folder = Folder::with(&[
        ("m.yaml", MODEL),
        ("f.ctl", "// café\nAG EF p\nEF \"é\"\n"),
        ("a.hoa", BUCHI),
        ("g.pg", GAME),
    ]);
    for (name, conversion) in
        [("m.json", "m.yaml"), ("m.graphml", "m.yaml"), ("m.aut", "m.yaml --lossy"), ("a.gff", "a.hoa")]
    {
        folder.run(&format!("convert {conversion} -o {name}")).ok();
    }
    folder.run("automaton f.ctl --conjoin --stage tree -o t.xml").ok();
    folder.run("solve g.pg -o g.sol").ok();
    for name in folder.listing() {
        let text = folder.read(&name);
        let marked = format!("\u{feff}{text}");
        let forms: [Vec<u8>; 9] = [
            marked.bytes().collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(|latin| latin as u8).collect(),
            text.replace('\n', "\r\n\r\n").into(),
            text.replace('\n', "\r").into(),
            text.trim_end().into(),
        ];
        let clean = folder.feed("info - --conjoin", &text).ok();
        for (index, form) in forms.iter().enumerate() {
            assert_eq!(folder.feed("info - --conjoin", form).ok(), clean, "{name}, form {index}");
        }
    }
}

#[test]
fn a_name_is_the_same_in_every_encoding_and_a_guess_is_told() {
    let folder = Folder::new();
    let model = |head: &str, atom: &[u8]| {
        let start = "<graphml><key id='initial'/><key id='atoms'/><graph><node id='a'><data key='atoms'>";
        let end = "</data><data key='initial'>TRUE</data></node></graph></graphml>";
        [head.as_bytes(), start.as_bytes(), atom, end.as_bytes()].concat()
    };
    folder.write("DECLARED.GRAPHML", model("<?xml version='1.0' encoding='windows-1251'?>", b"\xe4\xe0"));
    let run = folder.run("check DECLARED.GRAPHML -f да");
    assert_eq!((&*run.out, &*run.err), ("HOLDS\n", ""));
    folder.write("M.YAML", b"# \x93quoted\x94\nkripke: 1\ninitial: no\nworlds: {no: {atoms: [caf\xe9, 0]}}");
    let run = folder.run("check M.YAML -f 'café & \"0\"'");
    assert_eq!(run.fails(0, "M.YAML: line 1 is not UTF-8"), "HOLDS\n");
    folder.feed("info -", b"{\"\x95\x5c\": 1}").fails(2, "save the file as UTF-8");
}

#[test]
fn a_comment_ends_at_any_line_end() {
    assert_eq!(Folder::new().feed("sat -", "p\n// not all\r& !p\n").ok(), "UNSAT\n");
}

#[test]
fn the_wrong_kind_of_input_is_named() {
    let folder =
        Folder::with(&[("m.yaml", MODEL), ("g.pg", GAME), ("empty", " \n"), ("picture", "digraph {}")]);
    let cases = [
        ("sat m.yaml", "m.yaml: this is a model"),
        ("check g.pg -f p", "g.pg: this is a game"),
        ("solve m.yaml", "where a game is needed"),
        ("synth -f p", "extended HOA"),
        ("sat empty", "empty: this is empty"),
        ("info picture", "output only"),
        ("sat", "-f TEXT"),
        ("check - -", "only once"),
        ("game -f p -f q", "--conjoin"),
        ("sat -f p -f q --model -", "--json"),
    ];
    for (arguments, message) in cases {
        assert_eq!(folder.run(arguments).fails(2, message), "");
    }
}

#[test]
fn determinize_answers_each_automaton_before_the_next_arrives() {
    let mut child = Folder::new().start("determinize");
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    for _ in 0..2 {
        child.stdin.as_mut().unwrap().write_all(BUCHI.as_bytes()).unwrap();
        let result: Vec<_> = lines.by_ref().take_while(|line| line != "--END--").collect();
        assert!(result.iter().any(|line| line.contains(" deterministic")), "{result:?}");
    }
    Run::of(child, "determinize", b"HOA: v1 Start: x").fails(2, "<stdin>:17:");
    assert_eq!(Folder::new().run("determinize -").ok(), "");
}

#[test]
fn a_formula_in_place_of_a_file_gets_a_hint() {
    Folder::new().run("sat 'AG p'").fails(2, "put -f before it");
}
