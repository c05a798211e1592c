//! Batches stopped at each step, and what the next run makes of them.

use std::time::Duration;

use super::*;
use crate::font::store::{clear, finish};

const FILES: [&str; 4] = ["A.ufo/a", "A.ufo/b", "B.ufo/a", "B.ufo/b"];

/// Two masters of two glyphs each, with their journals and before any rename. Either their files
/// are revised, or they are replaced `whole`.
fn opened(whole: bool) -> (tempfile::TempDir, Journal) {
    let (folder, tag) = (tempfile::tempdir().unwrap(), Tag::unique());
    let root = paths::real(folder.path());
    let (homes, files) =
        (["A.ufo", "B.ufo"].map(|it| root.join(it)), FILES.map(|it| root.join(it)));
    for path in &files {
        let staged = match whole {
            true => tag.staged(parent_of(path)).join(path.file_name().unwrap()),
            false => tag.staged(path),
        };
        for (path, text) in [(path, "old"), (&staged, "new")] {
            fs::create_dir_all(parent_of(path)).unwrap();
            fs::write(path, text).unwrap();
        }
    }
    let revised = || Replaces::Bytes([b"old", b"new"].map(|bytes| fingerprint(bytes)));
    let renames = match whole {
        true => homes.clone().map(|path| Rename { path, replaces: Replaces::Output }).into(),
        false => files.map(|path| Rename { path, replaces: revised() }).into(),
    };
    let journal = Journal::new(tag, homes.into(), renames);
    journal.open().unwrap();
    (folder, journal)
}

fn rename_first(journal: &Journal, count: usize) {
    journal.renames[..count].iter().for_each(|it| swap_in(&it.path, &journal.tag).unwrap());
}

/// Also checks that nothing hidden is left.
fn texts(root: &Path) -> [String; 4] {
    for folder in ["", "A.ufo", "B.ufo"] {
        assert_eq!(fs::read_dir(root.join(folder)).unwrap().count(), 2);
    }
    FILES.map(|name| fs::read_to_string(root.join(name)).unwrap())
}

#[test]
fn a_stop_at_any_rename_is_finished_from_any_master() {
    for (whole, renames) in [(false, 4), (true, 2)] {
        for (done, master) in (0..=renames).flat_map(|done| [(done, 0), (done, 1)]) {
            let (root, journal) = opened(whole);
            rename_first(&journal, done);
            assert!(journal.homes.iter().all(|home| refuse_unfinished(home).is_err()));
            journal.homes.iter().for_each(|home| clear(home));
            assert!(!finish(&journal.homes[master]).unwrap().unwrap().contains("left"));
            assert_eq!(texts(root.path()), ["new"; 4]);
        }
    }
}

#[test]
fn a_master_that_was_set_aside_comes_back() {
    let (root, journal) = opened(true);
    rename_first(&journal, 1);
    let missing = &journal.homes[1];
    fs::rename(missing, journal.tag.aside(missing)).unwrap();
    assert!(refuse_unfinished(missing).is_err());
    finish(missing).unwrap();
    assert_eq!(texts(root.path()), ["new"; 4]);
}

#[test]
fn an_edit_made_since_the_stop_is_kept_and_named() {
    for (whole, left, last) in [(false, "a was left", "new"), (true, "B.ufo was left", "old")] {
        let (root, journal) = opened(whole);
        rename_first(&journal, 1);
        let mut file = File::create(root.path().join(FILES[2])).unwrap();
        file.write_all(b"edited").unwrap();
        file.set_modified(SystemTime::now() + Duration::from_secs(60)).unwrap();
        drop(file);
        assert!(finish(&journal.homes[0]).unwrap().unwrap().contains(left));
        assert_eq!(texts(root.path()), ["new", "new", "edited", last]);
    }
}

#[test]
fn a_stop_between_two_journals_changes_no_master() {
    let (root, journal) = opened(false);
    fs::remove_file(journal_inside(&journal.homes[1])).unwrap();
    clear(&journal.homes[1]);
    assert_eq!(finish(&journal.homes[0]), Ok(None));
    assert_eq!(texts(root.path()), ["old"; 4]);
}

#[test]
fn finishing_one_batch_leaves_the_journal_of_a_later_one() {
    let (_root, journal) = opened(false);
    rename_first(&journal, 4);
    let later = Journal::new(Tag::unique(), journal.homes[1..].into(), Vec::new());
    later.open().unwrap();
    finish(&journal.homes[0]).unwrap();
    assert!(refuse_unfinished(&journal.homes[0]).is_ok());
    assert!(refuse_unfinished(&journal.homes[1]).is_err());
}
