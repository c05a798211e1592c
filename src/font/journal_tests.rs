//! Batches stopped at each step, and what the next run makes of them.

use std::time::{Duration, SystemTime};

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
    let revised = || Replaces::Bytes(Version::of_both([b"old", b"new"]));
    let renames = match whole {
        true => homes.clone().map(|path| Rename { path, replaces: Replaces::Output }).into(),
        false => files.map(|path| Rename { path, replaces: revised() }).into(),
    };
    let journal = Journal::new(tag, homes.into(), renames);
    journal.open().unwrap();
    (folder, journal)
}

fn rename_first(journal: &Journal, count: usize) {
    journal.renames[..count].iter().for_each(|it| it.make(&journal.tag).unwrap());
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
            assert!(finish(&journal.homes[master]).unwrap().unwrap().starts_with("finished"));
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

/// As an editor or git does it, a while after the stop.
fn save(path: &Path, text: &str) {
    fs::remove_file(path).unwrap();
    let mut file = File::create(path).unwrap();
    file.write_all(text.as_bytes()).unwrap();
    file.set_modified(SystemTime::now() + Duration::from_secs(60)).unwrap();
}

/// One letter for each of the first three files: left alone, restored, edited, or restored and edited.
#[test]
fn whatever_was_restored_or_edited_all_files_end_old_or_all_new_and_no_edit_is_lost() {
    let actions = |number: usize| [1, 4, 16].map(|place| b"-reb"[number / place % 4]);
    for (done, actions) in (0..=4).flat_map(|done| (0..64).map(move |it| (done, actions(it)))) {
        let (root, journal) = opened(false);
        rename_first(&journal, done);
        let (mut touched, paths) = (Vec::new(), FILES.map(|name| root.path().join(name)));
        for (path, action) in paths.iter().zip(actions) {
            let now = fs::read_to_string(path).unwrap();
            let text = match action {
                b'r' if now == "new" => "old".into(),
                b'e' => now + "\nedit",
                b'b' => "old\nedit".into(),
                _ => continue,
            };
            save(path, &text);
            touched.push((path, text));
        }
        let has = |start: &str| touched.iter().any(|(_, text)| text.starts_with(start));
        let read = || paths.each_ref().map(|path| fs::read_to_string(path).unwrap());
        let (case, before) = (format!("{done} {}", actions.escape_ascii()), read());
        let result = finish(&journal.homes[done % 2]);
        assert_eq!(result.is_err(), has("old") && has("new"), "{case}");
        assert!(touched.iter().all(|(path, text)| fs::read_to_string(path).unwrap() == *text));
        if result.is_err() {
            assert_eq!(read(), before, "{case}");
            // What the error asks for.
            let edited_new = touched.iter().filter(|(_, text)| text.starts_with("new"));
            edited_new.for_each(|(path, _)| save(path, "old"));
            finish(&journal.homes[0]).unwrap();
        }
        let side = if has("old") { "old" } else { "new" };
        assert!(texts(root.path()).iter().all(|text| text.starts_with(side)), "{case}");
    }
}

#[test]
fn outputs_that_replace_whole_fonts_are_completed_or_dropped_too() {
    for (file, text, expected) in [
        (2, "edited", ["old", "old", "edited", "old"]),
        (0, "edited", ["edited", "new", "new", "new"]),
    ] {
        let (root, journal) = opened(true);
        rename_first(&journal, 1);
        save(&root.path().join(FILES[file]), text);
        finish(&journal.homes[0]).unwrap();
        assert_eq!(texts(root.path()), expected);
    }
    let (root, journal) = opened(true);
    rename_first(&journal, 1);
    FILES[..2].iter().for_each(|name| save(&root.path().join(name), "old"));
    fs::rename(&journal.homes[1], journal.tag.aside(&journal.homes[1])).unwrap();
    finish(&journal.homes[0]).unwrap();
    assert_eq!(texts(root.path()), ["old"; 4]);
}

#[test]
fn a_batch_is_dropped_if_a_staged_file_is_lost_or_a_glyph_deleted() {
    for is_staged in [true, false] {
        let (root, journal) = opened(false);
        rename_first(&journal, 2);
        let last = &journal.renames[3].path;
        fs::remove_file(if is_staged { journal.tag.staged(last) } else { last.clone() }).unwrap();
        assert!(finish(&journal.homes[0]).unwrap().unwrap().ends_with("write B.ufo/b"));
        assert_eq!(last.exists(), is_staged);
        fs::write(last, "old").unwrap();
        assert_eq!(texts(root.path()), ["old"; 4]);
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
