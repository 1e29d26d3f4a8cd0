//! Tells, without starting git, that a path surely has none of some attributes.
//!
//! Git starts bitdiff once for each file, and to ask git back starts another process each time. So the files
//! that could assign an attribute are searched for its name first. This errs only towards asking. Without it,
//! the view of `git diff` between two releases of Flask takes 1.3 times as long.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

use bstr::ByteSlice;

const ATTRIBUTE_FILE: &str = ".gitattributes";
/// Configuration files include each other at most this deep, as in git.
const DEEPEST_INCLUDE: usize = 10;
/// These settings, in lower case, bring in attributes from somewhere else.
const OTHER_SOURCES: [&str; 3] = ["attributesfile", "[attr]", "attr.tree"];

/// Whether `path`, relative to the top of the work tree, may have an attribute whose name holds one
/// of `words`.
pub(super) fn may_assign(path: &Path, words: &[&str]) -> bool {
    if may_configure(&OTHER_SOURCES) || env::var_os("GIT_ATTR_SOURCE").is_some() {
        return true;
    }
    let (mut files, missing): (Vec<PathBuf>, Vec<PathBuf>) = path
        .ancestors()
        .skip(1)
        .map(|folder| folder.join(ATTRIBUTE_FILE))
        .partition(|file| file.is_file());
    // Git falls back on the index for a file that the work tree lacks.
    if !missing.is_empty() && index_may_hold(&missing) {
        return true;
    }
    let git_directory = common_git_directory();
    files.push(git_directory.join("info/attributes"));
    files.extend(user_directory().map(|folder| folder.join("attributes")));
    files.extend(system_directories().map(|folder| folder.join("gitattributes")));
    let path = path.as_os_str().as_encoded_bytes().to_ascii_lowercase();
    let mut texts = files.iter().filter_map(|file| fs::read(file).ok());
    texts.any(|text| {
        text.to_ascii_lowercase()
            .lines()
            .any(|line| line_may_assign(line, &path, words))
    })
}

/// Whatever a pattern's wildcards match, a path must end with the plain text after the last of them.
fn line_may_assign(line: &[u8], path: &[u8], words: &[&str]) -> bool {
    let line = line.trim_ascii();
    let (pattern, attributes) = line.split_at(line.find_byteset(" \t").unwrap_or(line.len()));
    if pattern.starts_with(b"#") || !words.iter().any(|word| attributes.contains_str(word)) {
        return false;
    }
    let is_macro_or_quoted = pattern.starts_with(b"[attr]") || pattern.starts_with(b"\"");
    let ending = &pattern[pattern
        .rfind_byteset("*?]/\\")
        .map_or(0, |special| special + 1)..];
    is_macro_or_quoted || !ending.is_ascii() || path.ends_with(ending)
}

/// Whether the index may have one of these attribute files.
fn index_may_hold(files: &[PathBuf]) -> bool {
    let git_directory = own_git_directory();
    let place = variable("GIT_INDEX_FILE").unwrap_or_else(|| git_directory.join("index"));
    let Ok(index) = fs::read(place) else {
        return false;
    };
    // Version 4 shortens its paths, and a sparse or a split index leaves some out.
    let mut neighbours = fs::read_dir(&git_directory).into_iter().flatten().flatten();
    let lists_whole_paths = matches!(index.get(..8), Some([b'D', b'I', b'R', b'C', .., 2 | 3]))
        && !git_directory.join("info/sparse-checkout").exists()
        && !neighbours.any(|entry| entry.file_name().as_encoded_bytes().starts_with(b"shared"));
    let mut ends = index
        .find_iter(ATTRIBUTE_FILE)
        .map(|start| start + ATTRIBUTE_FILE.len());
    !lists_whole_paths
        || ends.any(|end| {
            files.iter().any(|file| {
                let before = index[..end].strip_suffix(file.as_os_str().as_encoded_bytes());
                // After a slash it is the end of a longer path, unless that byte is its length.
                before.is_some_and(|before| !before.ends_with(b"/") || before.ends_with(b"\0/"))
            })
        })
}

/// Whether git's configuration may have a setting with one of `words`, which are in lower case.
pub(super) fn may_configure(words: &[&str]) -> bool {
    if cfg!(windows) {
        return true;
    }
    let names_one = |text: &[u8]| words.iter().any(|word| text.contains_str(word));
    let is_in_environment = env::vars_os().any(|(name, value)| {
        let value = value.as_encoded_bytes().to_ascii_lowercase();
        let is_setting = name.as_encoded_bytes().starts_with(b"GIT_CONFIG_");
        is_setting && (names_one(&value) || value.contains_str("include"))
    });
    let mut files = configuration_files(&common_git_directory());
    for _ in 0..DEEPEST_INCLUDE {
        let mut included = Vec::new();
        for file in &files {
            let text = fs::read(file).unwrap_or_default();
            if names_one(&text.to_ascii_lowercase()) {
                return true;
            }
            included.extend(text.lines().filter_map(|line| included_file(line, file)));
        }
        files = included;
    }
    is_in_environment
}

fn configuration_files(git_directory: &Path) -> Vec<PathBuf> {
    let mut files = vec![
        git_directory.join("config"),
        own_git_directory().join("config.worktree"),
    ];
    files.extend(
        ["GIT_CONFIG_GLOBAL", "GIT_CONFIG_SYSTEM"]
            .into_iter()
            .filter_map(variable),
    );
    files.extend(variable("HOME").map(|home| home.join(".gitconfig")));
    files.extend(user_directory().map(|folder| folder.join("config")));
    files.extend(system_directories().map(|folder| folder.join("gitconfig")));
    files
}

/// Gives the file that a line `path = FILE` of the configuration file `from` names.
fn included_file(line: &[u8], from: &Path) -> Option<PathBuf> {
    let (key, value) = line.split_once_str("=")?;
    if !key.trim_ascii().to_ascii_lowercase().ends_with(b"path") {
        return None;
    }
    let value = value
        .split(|byte| b"#;".contains(byte))
        .next()?
        .trim_ascii();
    let path = value
        .trim_with(|character| character == '"')
        .to_path()
        .ok()?;
    let file = match path.strip_prefix("~") {
        Ok(in_home) => variable("HOME")?.join(in_home),
        Err(_) => from.parent()?.join(path),
    };
    file.is_file().then_some(file)
}

/// In a linked work tree or a submodule, `.git` is a file that names the directory.
fn own_git_directory() -> PathBuf {
    let entry = variable("GIT_DIR").unwrap_or_else(|| ".git".into());
    path_in(&entry, "gitdir: ").unwrap_or(entry)
}

/// Linked work trees share the configuration and the attributes of the main one.
fn common_git_directory() -> PathBuf {
    let own = own_git_directory();
    let shared = path_in(&own.join("commondir"), "").map(|relative| own.join(relative));
    variable("GIT_COMMON_DIR").or(shared).unwrap_or(own)
}

/// Gives the path that `file` holds after `prefix`.
fn path_in(file: &Path, prefix: &str) -> Option<PathBuf> {
    let text = fs::read(file).ok()?;
    Some(
        text.strip_prefix(prefix.as_bytes())?
            .trim_ascii_end()
            .to_path()
            .ok()?
            .into(),
    )
}

fn user_directory() -> Option<PathBuf> {
    let base = variable("XDG_CONFIG_HOME").or_else(|| Some(variable("HOME")?.join(".config")))?;
    Some(base.join("git"))
}

/// Git's programs lie two levels below the prefix that it was installed under.
fn system_directories() -> impl Iterator<Item = PathBuf> {
    let own = variable("GIT_EXEC_PATH").map(|programs| programs.join("../../etc"));
    ["/etc", "/usr/local/etc", "/opt/homebrew/etc"]
        .into_iter()
        .map(PathBuf::from)
        .chain(own)
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name)
        .filter(|value| !value.is_empty())
        .map(PathBuf::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_passed_over_only_if_it_cannot_apply() {
        let may_assign = |line: &str| line_may_assign(line.as_bytes(), b"src/a b.c", &["filter"]);
        for line in [
            "*.c filter=x",
            "* filter=x",
            "src/** filter",
            "*.[ch] -filter",
            "\"a b.c\" filter",
            "[attr]m filter",
        ] {
            assert!(may_assign(line), "{line}");
        }
        for line in [
            "*.png filter=lfs",
            "* text=auto",
            "# * filter",
            "filter.c text",
            "",
        ] {
            assert!(!may_assign(line), "{line}");
        }
    }
}
