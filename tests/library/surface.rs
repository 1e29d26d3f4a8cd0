//! Every public item is used by these tests, which see the crate from outside.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use syn::visit::{self, Visit};

/// These are hidden, or are there only for other tests.
const UNSTABLE: &[&str] = &["cli", "fuzzing.rs", "sellers.rs", "assert.rs"];

#[derive(Default)]
struct PublicNames(BTreeSet<String>);

impl PublicNames {
    fn note(&mut self, visibility: &syn::Visibility, name: &syn::Ident) -> bool {
        let is_public = matches!(visibility, syn::Visibility::Public(_));
        self.0.extend(is_public.then(|| name.to_string()));
        is_public
    }
}

impl Visit<'_> for PublicNames {
    fn visit_item_fn(&mut self, item: &syn::ItemFn) {
        self.note(&item.vis, &item.sig.ident);
    }

    fn visit_impl_item_fn(&mut self, item: &syn::ImplItemFn) {
        self.note(&item.vis, &item.sig.ident);
    }

    fn visit_item_struct(&mut self, item: &syn::ItemStruct) {
        self.note(&item.vis, &item.ident);
        visit::visit_item_struct(self, item);
    }

    fn visit_field(&mut self, field: &syn::Field) {
        if let Some(name) = &field.ident {
            self.note(&field.vis, name);
        }
    }

    fn visit_item_enum(&mut self, item: &syn::ItemEnum) {
        if self.note(&item.vis, &item.ident) {
            let variants = item.variants.iter();
            self.0
                .extend(variants.map(|variant| variant.ident.to_string()));
        }
    }
}

fn sources(path: PathBuf) -> Vec<String> {
    if UNSTABLE.iter().any(|name| path.ends_with(name)) {
        return Vec::new();
    }
    match fs::read_dir(&path) {
        Ok(entries) => entries
            .flat_map(|entry| sources(entry.unwrap().path()))
            .collect(),
        Err(_) if path.extension() == Some("rs".as_ref()) => {
            vec![fs::read_to_string(path).unwrap()]
        }
        Err(_) => Vec::new(),
    }
}

#[test]
fn every_public_name_is_used() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut names = PublicNames::default();
    for source in sources(root.join("src")) {
        names.visit_file(&syn::parse_file(&source).unwrap());
    }
    assert!(names.0.len() > 100, "{:?}", names.0);

    let tests = sources(root.join("tests/library")).concat();
    let code = tests
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    let words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let used: BTreeSet<String> = words.map(String::from).collect();
    let unused: Vec<_> = names.0.difference(&used).collect();
    assert!(unused.is_empty(), "{unused:?}");
}

#[test]
fn the_benchmarks_yardstick_gives_the_distance() {
    let options = bitdiff::Options::new();
    assert_eq!(bitdiff::unbanded_distance(b"gold", b"glow", &options), 4);
}

#[test]
fn settings_and_results_can_be_shared_and_outlive_a_panic() {
    fn check<
        T: Send + Sync + Clone + std::fmt::Debug + std::panic::UnwindSafe + std::panic::RefUnwindSafe,
    >() {
    }
    check::<bitdiff::Options>();
    check::<bitdiff::Diff>();
    check::<bitdiff::TextDiff>();
    check::<bitdiff::SliceDiff>();
    check::<bitdiff::Change<str>>();
    check::<bitdiff::patch::Patch>();
    check::<bitdiff::render::View>();
}
