//! Trees and content: random trees with git as the judge.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};

use fastrand::Rng;
use similar_asserts::assert_eq;

use crate::common::Scratch;

/// They are few, so that a path is often a file in one tree and a folder in the other.
const NAMES: [&[u8]; 10] = [
    b"a",
    b"a.b",
    b"b",
    b"c",
    b"sp ace",
    b"-x",
    b"t\tab\n",
    b"q\"\\",
    "é".as_bytes(),
    b"\xff",
];

#[derive(Clone, Debug, PartialEq)]
enum Node {
    File(Vec<u8>),
    Executable(Vec<u8>),
    Link(PathBuf),
}

type Tree = BTreeMap<PathBuf, Node>;

fn path(rng: &mut Rng) -> PathBuf {
    (0..rng.usize(1..4))
        .map(|_| OsStr::from_bytes(rng.choice(NAMES).unwrap()))
        .collect()
}

/// It dangles. Git cannot put a folder in the place of a link that loops, whoever made the patch.
fn link(rng: &mut Rng) -> Node {
    Node::Link(Path::new("nowhere").join(path(rng)))
}

fn node(rng: &mut Rng) -> Node {
    let content = match rng.u8(..8) {
        0 => Vec::new(),
        1 => b"a copy\r\nwithout an end".to_vec(),
        2 => (0..rng.usize(..2000)).map(|_| rng.u8(..)).collect(),
        3 => "\u{feff}wide\n"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        _ => (0..rng.usize(1..30))
            .flat_map(|_| format!("line {}\n", rng.u8(..60)).into_bytes())
            .collect(),
    };
    match rng.u8(..6) {
        0 => link(rng),
        1 => Node::Executable(content),
        _ => Node::File(content),
    }
}

fn edited(node: Node, rng: &mut Rng) -> Node {
    let (Node::File(mut content) | Node::Executable(mut content)) = node else {
        return link(rng);
    };
    let at = rng.usize(..=content.len());
    content.splice(
        at..at,
        rng.choice([&b""[..], b"x", b"new\n", b"\0", b"\r\n"])
            .unwrap()
            .iter()
            .copied(),
    );
    if rng.bool() {
        Node::File(content)
    } else {
        Node::Executable(content)
    }
}

/// It takes the place of whatever is in its way.
fn insert(tree: &mut Tree, path: PathBuf, node: Node) {
    tree.retain(|other, _| !other.starts_with(&path) && !path.starts_with(other));
    tree.insert(path, node);
}

fn changed(old: &Tree, rng: &mut Rng) -> Tree {
    let moved_folder = path(rng).iter().next().map(PathBuf::from).unwrap();
    let destination = path(rng);
    let mut new = Tree::new();
    for (old_path, old_node) in old.clone() {
        let new_path = match old_path.strip_prefix(&moved_folder) {
            Ok(rest) => destination.iter().chain(rest).collect(),
            Err(_) if rng.u8(..4) == 0 => path(rng),
            Err(_) => old_path,
        };
        match rng.u8(..8) {
            0 => {}
            1 => insert(&mut new, new_path, node(rng)),
            2..5 => insert(&mut new, new_path, edited(old_node, rng)),
            _ => insert(&mut new, new_path, old_node),
        }
    }
    insert(&mut new, path(rng), node(rng));
    new
}

fn write(tree: &Tree, root: &Path) {
    fs::create_dir(root).unwrap();
    for (path, node) in tree {
        let path = root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        match node {
            Node::Link(target) => symlink(target, &path).unwrap(),
            Node::File(content) | Node::Executable(content) => fs::write(&path, content).unwrap(),
        }
        if matches!(node, Node::Executable(_)) {
            fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
        }
    }
}

fn read(root: &Path, folder: &Path) -> Tree {
    let mut tree = Tree::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let metadata = fs::symlink_metadata(&path).unwrap();
        let node = if metadata.is_dir() {
            tree.append(&mut read(root, &path));
            continue;
        } else if metadata.is_symlink() {
            Node::Link(fs::read_link(&path).unwrap())
        } else if metadata.permissions().mode() & 0o100 != 0 {
            Node::Executable(fs::read(&path).unwrap())
        } else {
            Node::File(fs::read(&path).unwrap())
        };
        tree.insert(path.strip_prefix(root).unwrap().into(), node);
    }
    tree
}

#[test]
fn the_patch_of_random_trees_turns_the_old_into_the_new() {
    let mut renames = 0;
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let mut old = Tree::new();
        for _ in 0..rng.usize(..30) {
            insert(&mut old, path(&mut rng), node(&mut rng));
        }
        let new = changed(&old, &mut rng);
        let scratch = Scratch::new("", "");
        write(&old, &scratch.path("a"));
        write(&new, &scratch.path("b"));
        let outcome = scratch.run("bitdiff --tree --threads 3 a b");
        assert_eq!(
            outcome.status,
            i32::from(old != new),
            "seed {seed}: {outcome:?}"
        );
        assert_eq!(
            scratch.run("bitdiff --tree --threads 1 a b"),
            outcome,
            "seed {seed}"
        );
        renames += outcome.out.to_string().matches("\nrename from ").count();
        scratch.write("patch", &outcome.out);
        let applied = scratch.run("cd a && git apply --allow-empty ../patch");
        assert_eq!(
            applied.status, 0,
            "seed {seed}: {applied:?}\n{}",
            outcome.out
        );
        assert_eq!(
            read(&scratch.path("a"), &scratch.path("a")),
            new,
            "seed {seed}"
        );
    }
    assert!(renames > 150, "{renames}");
}

/// Packs each folder that it is given as `FOLDER.zip`, with its links as Info-ZIP stores them.
const PACK_AS_ZIP: &str = r#"
import os, sys, zipfile
for top in sys.argv[1:]:
    with zipfile.ZipFile(top + ".zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for folder, folders, files in os.walk(top):
            archive.write(folder)
            for path in (os.path.join(folder, name) for name in files):
                if os.path.islink(path):
                    link = zipfile.ZipInfo(path)
                    link.external_attr = 0o120777 << 16
                    archive.writestr(link, os.readlink(os.fsencode(path)))
                else:
                    archive.write(path)
"#;

#[test]
fn the_archives_of_random_trees_print_what_the_trees_do() {
    const SEEDS: u64 = 30;
    let scratch = Scratch::empty();
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let mut old = Tree::new();
        for _ in 0..rng.usize(..30) {
            insert(&mut old, path(&mut rng), node(&mut rng));
        }
        let new = changed(&old, &mut rng);
        for (side, mut tree) in [("a", old), ("b", new)] {
            // Python's zipfile takes only names in Unicode.
            tree.retain(|path, _| seed % 2 == 1 || path.to_str().is_some());
            write(&tree, &scratch.path(&format!("{side}{seed}")));
        }
    }
    scratch.write("pack.py", PACK_AS_ZIP);
    scratch.expect("python3 pack.py [ab]*[02468]", 0);
    let mut renames = 0;
    for seed in 0..SEEDS {
        let form = ["gnu", "pax", "ustar"][seed as usize % 3];
        let pack = format!(
            "tar czf a.tgz --format={form} a{seed} && tar cf b.tar --format={form} b{seed}"
        );
        scratch.expect(&pack, 0);
        let mut pairs = vec!["a.tgz b.tar".into(), format!("a{seed} b.tar")];
        if seed % 2 == 0 {
            pairs.push(format!("a{seed}.zip b{seed}.zip"));
            pairs.push(format!("a.tgz b{seed}.zip"));
        }
        let option = if seed % 4 < 2 { "" } else { "--permissions" };
        let expected = scratch.run(&format!("bitdiff --tree {option} a{seed} b{seed}"));
        renames += expected.out.to_string().matches("\nrename from ").count();
        for pair in pairs {
            let outcome = scratch.run(&format!("bitdiff --unpack {option} {pair}"));
            assert_eq!(
                outcome.status, expected.status,
                "seed {seed}: {pair}: {outcome:?}"
            );
            assert_eq!(outcome.out, expected.out, "seed {seed}: {pair}");
        }
    }
    assert!(renames > 20, "{renames}");
}
