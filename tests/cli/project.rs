//! The project's own files, for the tests that read them, and a copy in which a reader's commands run.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Folder, Run, report_absent};

/// `name` is relative to the top of the project, as are all names here.
pub(crate) fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

pub(crate) fn read(name: &str) -> String {
    fs::read_to_string(path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// The files at or below `names`, in order.
pub(crate) fn files(names: &[&str]) -> Vec<String> {
    let (mut pending, mut files) =
        (names.iter().map(|&name| name.to_owned()).collect::<Vec<_>>(), Vec::new());
    while let Some(name) = pending.pop() {
        match fs::read_dir(path(&name)) {
            Ok(entries) => pending
                .extend(entries.map(|entry| format!("{name}/{}", entry.unwrap().file_name().display()))),
            Err(_) => files.push(name),
        }
    }
    files.sort();
    files
}

impl Folder {
    /// What the commands of the manual may refer to.
    pub(crate) fn checkout() -> Self {
        let folder = Self::new();
        for name in files(&["examples", "fixtures", "mubridge.mk"]) {
            fs::create_dir_all(folder.path(&name).parent().unwrap()).unwrap();
            fs::copy(path(&name), folder.path(&name)).unwrap();
        }
        folder
    }

    /// Runs a line of `sh` as a user would who has installed `mubridge`, and whose home is this folder.
    /// Nothing of a `make test` around us gets through.
    pub(crate) fn as_user(&self, line: &str) -> Run {
        self.shell(&format!(
            "export PATH=\"${{MUBRIDGE%/*}}:$PATH\" HOME=\"$PWD\"; unset MUBRIDGE MAKEFLAGS MFLAGS MAKELEVEL\n{line}"
        ))
    }

    /// Whether `python3` has Spot's module. Says so if it has not.
    pub(crate) fn has_spot(&self) -> bool {
        let has_spot = self.as_user("python3 -c 'import spot'").status == Some(0);
        if !has_spot {
            report_absent("Spot's Python module");
        }
        has_spot
    }
}
