//! The stored formulas with their verdicts, and the small inputs on which tools of this kind go wrong.

use std::collections::BTreeMap;
use std::fs;

use serde::Deserialize;

use crate::{Folder, fixture};

/// The formulas of one group of fixtures/formulas.tsv, which share their options.
#[derive(Default)]
pub struct Group {
    pub options: String,
    /// Each with its verdict.
    pub formulas: Vec<(String, String)>,
}

impl Group {
    pub fn all() -> BTreeMap<String, Self> {
        let mut groups = BTreeMap::<String, Self>::new();
        for row in fs::read_to_string(fixture("formulas.tsv")).unwrap().lines().skip(1) {
            let [name, logic, frames, verdict, formula] = row.split('\t').collect::<Vec<_>>()[..] else {
                panic!("a row has five fields: {row}");
            };
            let group = groups.entry(name.into()).or_default();
            group.options =
                format!("--logic {logic}{}", if frames == "deadlocks" { " --allow-deadlocks" } else { "" });
            group.formulas.push((formula.into(), verdict.into()));
        }
        groups
    }

    /// Those of the μ-calculus and CTL.
    pub fn branching() -> impl Iterator<Item = Self> {
        Self::all()
            .into_values()
            .filter(|group| matches!(group.options.split(' ').nth(1), Some("mu" | "ctl")))
    }

    /// Decides the formulas as one batch.
    pub fn assert_verdicts(&self, options: &str) {
        let folder = Folder::new();
        folder.write("list", self.formulas.iter().map(|row| format!("{}\n", row.0)).collect::<String>());
        let output = folder.run(&format!("sat list {} {options}", self.options)).ok();
        assert_eq!(output.lines().count(), self.formulas.len());
        for (line, (formula, verdict)) in output.lines().zip(&self.formulas) {
            let is_right = match serde_json::from_str::<serde_json::Value>(line) {
                Ok(answer) => {
                    answer["verdict"] == **verdict && answer["model"].is_object() == (verdict == "SAT")
                }
                Err(_) => line.split('\t').next() == Some(verdict),
            };
            assert!(is_right, "{formula}: {line}");
        }
        assert_eq!(folder.listing(), ["list"]);
    }
}

#[test]
fn bare_verdicts_are_right() {
    Group::all().values().for_each(|group| group.assert_verdicts("-j 2"));
}

#[test]
fn every_model_passes_its_check() {
    Group::all().values().for_each(|group| group.assert_verdicts("--json"));
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Pitfall {
    run: String,
    #[serde(default)]
    files: BTreeMap<String, String>,
    #[serde(default)]
    stdin: String,
    #[serde(default)]
    out: String,
    #[serde(default)]
    err: String,
    #[serde(default)]
    exit: i32,
}

#[test]
fn no_pitfall_is_fallen_into() {
    let text = fs::read_to_string(fixture("pitfalls.toml")).unwrap();
    for (name, pitfall) in toml::from_str::<BTreeMap<String, Pitfall>>(&text).unwrap() {
        let folder = Folder::new();
        pitfall.files.iter().for_each(|(name, text)| folder.write(name, text));
        let run = folder.feed(&pitfall.run, pitfall.stdin);
        let matches = |pattern: &str, text: &str| regress::Regex::new(pattern).unwrap().find(text).is_some();
        let is_right = run.status == Some(pitfall.exit)
            && matches(&pitfall.out, &run.out)
            && matches(&pitfall.err, &run.err);
        assert!(is_right, "{name}: {run:?}");
    }
}
