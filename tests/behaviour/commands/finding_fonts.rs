use crate::readers::testdata;
use crate::sandbox::{JUMP, Sandbox};

fn fonts_found(sandbox: &Sandbox) -> Vec<String> {
    let report = sandbox.run("check fonts --format json").exits(1).json();
    report["fonts"]
        .as_array()
        .unwrap()
        .iter()
        .map(|font| font["font"].as_str().unwrap().replace("fonts/", ""))
        .collect()
}

#[test]
fn a_search_skips_hidden_and_ignored_folders_and_goes_by_content() {
    let sandbox = Sandbox::with(&[]);
    for name in ["a [ő].UFO", "deep/b.ufo", ".hidden/c.ufo", "build/d.ufo"] {
        sandbox.ufo(&format!("fonts/{name}"), &[("a", JUMP)]);
    }
    sandbox.copy(&testdata("Sample.otf"), "fonts/really-cff.TTF");
    sandbox.write("fonts/.gitignore", "build/\n");
    sandbox.write("fonts/notes.txt", "no font");
    assert_eq!(fonts_found(&sandbox), ["a [ő].UFO", "deep/b.ufo", "really-cff.TTF"]);
    sandbox.run("check fonts/build").exits(1);

    sandbox.run("smooth fonts -o fonts/out").exits(0);
    sandbox.run("smooth fonts -o fonts/out --force").exits(0);
    assert!(
        sandbox.path("fonts/out/deep/b.ufo").is_dir()
            && sandbox.bytes("fonts/out/really-cff.TTF").starts_with(b"OTTO")
    );
    assert!(!sandbox.path("fonts/out/out").exists());
}

#[test]
fn no_font_is_a_failure() {
    let sandbox = Sandbox::with(&[]);
    sandbox.run("check .").exits(2).says("no font found");
    sandbox.run("smooth missing.ufo --check").exits(2).says("missing.ufo");
}

#[test]
fn fonts_of_one_name_do_not_collide_in_a_mirror() {
    let sandbox = Sandbox::with(&[]);
    ["a/Font.ufo", "b/Font.ufo"].iter().for_each(|name| sandbox.ufo(name, &[("a", JUMP)]));
    sandbox.run("smooth a/Font.ufo b/Font.ufo -o out").exits(0);
    assert!(sandbox.path("out/a/Font.ufo").is_dir() && sandbox.path("out/b/Font.ufo").is_dir());
    sandbox.run("smooth a b -o One.ufo").exits(2).says("need a folder");
}

#[test]
fn a_bad_font_does_not_stop_the_others() {
    let sandbox = Sandbox::with(&["Sample.otf"]);
    sandbox.write("Broken.otf", "OTTO");
    sandbox.run("smooth . --in-place").exits(2).says("Broken.otf");
    sandbox.run("smooth Sample.otf --check").exits(0);
}

#[cfg(unix)]
#[test]
fn links_are_followed_only_where_they_are_named() {
    use std::os::unix::fs::symlink;
    let sandbox = Sandbox::with(&["Sample.otf"]);
    sandbox.ufo("fonts/a.ufo", &[("a", JUMP)]);
    for (link, target) in [
        ("loop", "."),
        ("self.ufo", "self.ufo"),
        ("again.ufo", "a.ufo"),
        ("outside.otf", "../Sample.otf"),
    ] {
        symlink(target, sandbox.path("fonts").join(link)).unwrap();
    }
    assert_eq!(fonts_found(&sandbox), ["a.ufo"]);
    sandbox.run("check fonts/self.ufo").exits(2);
    sandbox.run("smooth fonts/outside.otf --in-place").exits(0);
    assert!(sandbox.path("fonts/outside.otf").is_symlink());
    sandbox.run("smooth Sample.otf --check").exits(0);
}
