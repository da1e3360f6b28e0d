//! Keeps what is frozen apart from what is free, by reading the crate's source.

use std::path::{Path, PathBuf};

fn source_files(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| source_files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The lines of code that hold one of `words`, in the folder `within` and outside the folders
/// `except`. Comments and tests do not count.
fn uses(words: &[&str], within: &str, except: &[&str]) -> Vec<String> {
    let (root, mut found) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new());
    for file in source_files(&root.join(within)) {
        let name = file.strip_prefix(&root).unwrap();
        let is_test = name.iter().any(|part| part.to_string_lossy().starts_with("test"));
        if is_test || except.iter().any(|folder| name.starts_with(folder)) {
            continue;
        }
        let text = std::fs::read_to_string(&file).unwrap();
        for (number, line) in (1..).zip(text.lines().take_while(|&line| line != "mod tests {")) {
            let code = line.split("//").next().unwrap();
            if words.iter().any(|word| code.contains(word)) {
                found.push(format!("{}:{number}: {}", name.display(), code.trim()));
            }
        }
    }
    found
}

/// Fails if the words are used `within` a folder, or are no longer used `at_home` either.
#[track_caller]
fn forbid(words: &[&str], within: &str, at_home: &[&str]) {
    assert_eq!(uses(words, within, at_home), [""; 0]);
    assert!(
        at_home.iter().any(|folder| !uses(words, folder, &[]).is_empty()),
        "{words:?} are gone"
    );
}

#[test]
fn no_module_names_a_scheme() {
    let names = ["Scheme::One", "Scheme::Two", "Scheme::{", "Scheme::*", "SCHEME_", "HARD_CORE"];
    forbid(&names, "", &["scheme"]);
}

#[test]
fn only_the_driver_knows_which_scheme_it_serves() {
    forbid(&["first_scheme", "scheme_used"], "", &["scheme", "context.rs", "solver.rs", "api.rs"]);
}

#[test]
fn graphs_are_ordered_by_the_scheme_and_not_by_the_encoder() {
    forbid(&["encode_links"], "", &["scheme", "certificate"]);
}

#[test]
fn the_free_searches_touch_nothing_that_shapes_a_certificate() {
    for folder in ["search/group", "search/matching"] {
        // A number that they took from the scheme could never be tuned again.
        forbid(&["scheme::", ".rules"], folder, &["search/tree"]);
        forbid(&["rivals", "Rivals", "set_orbit_size"], folder, &["search/canonical"]);
        forbid(&["splitting_invariant", "reason_to_restart"], folder, &["search/mod.rs"]);
    }
}

#[test]
fn the_search_by_hashes_knows_no_rules_and_no_tree() {
    forbid(&[".rules", "tree::"], "search/sparse", &["search/canonical"]);
}

#[test]
fn each_folder_of_the_search_uses_only_those_below_it() {
    let paths = |folder| [format!("search::{folder}"), format!("super::{folder}::")];
    for (folder, above) in [
        ("tree", &["group", "canonical", "matching"][..]),
        ("group", &["canonical", "matching"]),
        ("canonical", &["matching"]),
        ("matching", &["canonical"]),
    ] {
        let words: Vec<_> = above.iter().flat_map(paths).collect();
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        assert_eq!(uses(&words, &format!("search/{folder}"), &[]), [""; 0]);
    }
}
