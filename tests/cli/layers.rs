//! The modules import one another only downwards in the drawing of docs/architecture.md.
//!
//! The sources are read as rustfmt lays them out, which spares a parser.

use std::collections::{BTreeMap, BTreeSet};

use crate::project;

/// Each module with its row in the drawing, counted from the top.
fn drawing() -> BTreeMap<String, usize> {
    let page = project::read("docs/architecture.md");
    let block = page.split_once("## Modules").and_then(|(_, rest)| rest.split("```").nth(1)).unwrap();
    let rows = block.lines().skip(1).enumerate();
    rows.flat_map(|(row, line)| words(line).map(move |module| (module.to_owned(), row))).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').filter(|word| !word.is_empty())
}

/// `source` without comment lines and without the items under `#[cfg(test)]`.
fn product_code(source: &str) -> String {
    let (mut lines, mut code) = (source.lines().filter(|line| !line.trim().starts_with("//")), String::new());
    while let Some(line) = lines.next() {
        let Some(indent) = line.strip_suffix("#[cfg(test)]") else {
            code.extend([line, "\n"]);
            continue;
        };
        let is_outermost = |line: &str| line.strip_prefix(indent).is_some_and(|rest| !rest.starts_with(' '));
        lines.find(|line| is_outermost(line) && line.ends_with([';', '}', ',']));
    }
    code
}

fn submodules(code: &str) -> impl Iterator<Item = &str> {
    code.lines().filter_map(|line| line.strip_suffix(';')?.rsplit_once("mod ")).map(|(_, name)| name)
}

/// What `code` takes from the root of the crate, in a module that is `depth` steps below it.
fn imports(code: &str, depth: usize) -> BTreeSet<&str> {
    let mut names = BTreeSet::new();
    for root in ["crate::".into(), "super::".repeat(depth)] {
        for path in code.split(&root).skip(1) {
            // In `{a::{b, c}, d}`, the paths start after the first brace and the commas at its level.
            let mut level = 0;
            for (at, letter) in path.char_indices() {
                level += i32::from(letter == '{') - i32::from(letter == '}');
                if at == 0 || (level == 1 && letter == ',') {
                    names.extend(words(path[at..].split('}').next().unwrap()).next());
                }
                if level == 0 {
                    break;
                }
            }
        }
    }
    names
}

#[test]
fn modules_import_only_those_that_are_drawn_below_them() {
    let (rows, root) = (drawing(), product_code(&project::read("src/lib.rs")));
    let mut pending: Vec<_> = submodules(&root).map(|module| vec![module.to_owned()]).collect();
    assert_eq!(pending.iter().flatten().collect::<BTreeSet<_>>(), rows.keys().collect());
    let mut faults = Vec::new();
    while let Some(path) = pending.pop() {
        let stem = format!("src/{}", path.join("/"));
        let file = if project::path(&stem).is_dir() { stem + "/mod.rs" } else { stem + ".rs" };
        let code = product_code(&project::read(&file));
        pending.extend(submodules(&code).map(|name| [&path[..], &[name.to_owned()]].concat()));
        for name in imports(&code, path.len()) {
            if name != path[0] && rows.get(name).is_none_or(|&row| row <= rows[&path[0]]) {
                faults.push(format!("{file} imports {name}"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_form_of_import_is_seen_and_test_code_is_not() {
    let code = product_code(
        "use crate::a::{X, Y};\nuse crate::{\n    b::{self, Z},\n    c,\n};\nuse super::sibling;\n// crate::comment\n\
         #[cfg(test)]\nmod random;\n#[cfg(test)]\nmod tests {\n    use crate::test;\n    fn f() {}\n    \
         use crate::more;\n}\npub(crate) mod kept;\nfn f() { super::super::d::f(crate::E, 1) }\n",
    );
    assert_eq!(Vec::from_iter(imports(&code, 2)), ["E", "a", "b", "c", "d"]);
    assert_eq!(Vec::from_iter(submodules(&code)), ["kept"]);
}
