use crate::sandbox::{JUMP, Sandbox};

#[test]
fn without_a_destination_the_error_names_all_three() {
    Sandbox::with_glyph(JUMP)
        .run("smooth Font.ufo")
        .exits(2)
        .says("--output")
        .says("--in-place")
        .says("--check");
}

#[test]
fn an_output_is_replaced_only_by_force_and_only_if_it_is_a_font() {
    let sandbox = Sandbox::with_glyph(JUMP);
    sandbox.write("Thesis.ufo/chapter.txt", "years of work");
    sandbox.ufo("Tracked.ufo", &[]);
    sandbox.write("Tracked.ufo/.git/HEAD", "history");
    sandbox.ufo("Out.ufo", &[("x", ""), ("y", "")]);
    let before = sandbox.files();
    for (flags, words) in [
        ("Out.ufo", "--force"),
        ("Thesis.ufo --force", "not a font"),
        ("Tracked.ufo --force", "git repository"),
        ("Font.ufo --force", "--in-place"),
        ("Font.ufo/data/Inner.ufo", "overlaps"),
    ] {
        sandbox.run(&format!("smooth Font.ufo -o {flags}")).exits(2).says(words);
    }
    assert_eq!(sandbox.files(), before);
    sandbox.run("smooth Font.ufo -o Out.ufo --force").exits(0);
    assert_eq!(sandbox.files().len(), before.len() - 1);
}

#[test]
fn a_batch_never_writes_over_one_of_its_own_inputs() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("A/x.ufo", &[("a", JUMP)]);
    sandbox.ufo("B/x.ufo", &[("b", JUMP)]);
    sandbox.run("smooth A/x.ufo B -o B --force").exits(2).says("it is an input");
    assert!(sandbox.text("B/x.ufo/glyphs/0.glif").contains("name=\"b\""));
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::{Command, Stdio};

    use crate::sandbox::{BINARY, JUMP, Ran, Sandbox, finish, glif};

    #[test]
    fn permissions_survive_and_a_read_only_file_is_respected() {
        for mode in [0o640, 0o444] {
            let sandbox = Sandbox::with(&["Sample.otf"]);
            let path = sandbox.path("Sample.otf");
            fs::set_permissions(&path, fs::Permissions::from_mode(mode)).unwrap();
            let is_locked = mode == 0o444;
            sandbox.run("smooth Sample.otf --in-place").exits(if is_locked { 2 } else { 0 });
            sandbox.run("smooth Sample.otf --check").exits(i32::from(is_locked));
            assert_eq!(fs::metadata(path).unwrap().permissions().mode() & 0o777, mode);
        }
    }

    #[test]
    fn no_path_in_a_ufo_leads_outside_it() {
        let sandbox = Sandbox::with(&[]);
        sandbox
            .ufo("Font.ufo", &[("up", JUMP), ("absolute", JUMP), ("linked", JUMP), ("good", JUMP)]);
        sandbox.write("outside.glif", glif("a", JUMP));
        sandbox.replace("Font.ufo/glyphs/contents.plist", "0.glif", "../../outside.glif");
        sandbox.replace(
            "Font.ufo/glyphs/contents.plist",
            "1.glif",
            sandbox.path("outside.glif").to_str().unwrap(),
        );
        fs::remove_file(sandbox.path("Font.ufo/glyphs/2.glif")).unwrap();
        symlink("../../outside.glif", sandbox.path("Font.ufo/glyphs/2.glif")).unwrap();
        for destination in ["-o Copy.ufo", "--in-place"] {
            let ran =
                sandbox.run(&format!("smooth Font.ufo --max-shift none {destination}")).exits(2);
            assert_eq!(ran.err.matches("leads outside").count(), 3);
        }
        assert_eq!(sandbox.text("outside.glif"), glif("a", JUMP));
        assert!(sandbox.text("Font.ufo/glyphs/3.glif").contains("x=\"20\""));
    }

    #[test]
    fn a_file_that_is_two_masters_is_patched_once() {
        let sandbox = Sandbox::with_glyph(JUMP);
        sandbox.copy(
            &sandbox.path("Font.ufo/glyphs/contents.plist"),
            "Font.ufo/glyphs.b/contents.plist",
        );
        symlink("../glyphs/0.glif", sandbox.path("Font.ufo/glyphs.b/0.glif")).unwrap();
        sandbox.replace(
            "Font.ufo/layercontents.plist",
            "<array>",
            "<array><array><string>b</string><string>glyphs.b</string></array>",
        );
        let sources = "<source filename='Font.ufo'/><source filename='Font.ufo' layer='b'/>";
        sandbox.write(
            "F.designspace",
            format!("<designspace><sources>{sources}</sources></designspace>"),
        );
        sandbox.run("smooth F.designspace --in-place --max-shift none").exits(0);
        assert_eq!(
            sandbox.text("Font.ufo/glyphs/0.glif"),
            glif("a", &JUMP.replace("0,0cs", "20,0cs"))
        );
    }

    #[test]
    fn a_link_in_the_output_is_followed_only_if_it_is_the_output() {
        let sandbox = Sandbox::with(&["Sample.otf"]);
        sandbox.ufo("f/masters/A.ufo", &[("a", JUMP)]);
        sandbox.write(
            "f/F.designspace",
            "<designspace><sources><source filename='masters/A.ufo'/></sources></designspace>",
        );
        sandbox.write("elsewhere/old.otf", "");
        fs::create_dir(sandbox.path("out")).unwrap();
        symlink("../elsewhere", sandbox.path("out/masters")).unwrap();
        for what in ["f", "f/F.designspace"] {
            sandbox
                .run(&format!("smooth {what} -o out --force"))
                .exits(2)
                .says("leads outside the output folder");
        }
        symlink("elsewhere/old.otf", sandbox.path("link.otf")).unwrap();
        sandbox.run("smooth Sample.otf -o link.otf --force").exits(0);
        assert!(
            sandbox.path("link.otf").is_symlink()
                && sandbox.bytes("elsewhere/old.otf").starts_with(b"OTTO")
        );
    }

    #[test]
    fn a_copy_is_as_private_as_its_original() {
        let sandbox = Sandbox::with_glyph(JUMP);
        fs::set_permissions(
            sandbox.path("Font.ufo/glyphs/0.glif"),
            fs::Permissions::from_mode(0o400),
        )
        .unwrap();
        sandbox.run("smooth Font.ufo -o Out.ufo --max-shift none").exits(0);
        assert_eq!(
            fs::metadata(sandbox.path("Out.ufo/glyphs/0.glif")).unwrap().permissions().mode()
                & 0o777,
            0o600
        );
    }

    /// Runs with files limited to 512 bytes. A larger write kills the process or, if `survives`,
    /// fails as on a full disk.
    fn run_cramped(sandbox: &Sandbox, line: &str, survives: bool) -> Ran {
        let script = format!(
            "{} ulimit -c 0; ulimit -f 1; exec \"$0\" {line}",
            if survives { "trap '' XFSZ;" } else { "" }
        );
        finish(Command::new("sh").args(["-c", &script, BINARY]).current_dir(sandbox.path("")))
    }

    #[test]
    fn a_kill_or_a_full_disk_leaves_every_file_whole_and_the_next_run_finishes() {
        for line in ["Sample.ufo --in-place", "Sample.otf --in-place", "Sample.ufo -o Out.ufo"]
            .map(|rest| format!("smooth {rest}"))
        {
            let [sandbox, undisturbed] =
                [(); 2].map(|()| Sandbox::with(&["Sample.ufo", "Sample.otf"]));
            let before = sandbox.files();
            run_cramped(&sandbox, &line, true).exits(2).says("File too large");
            assert_eq!(sandbox.files(), before);

            run_cramped(&sandbox, &line, false).exits(-1);
            let mut after = sandbox.files();
            assert!(after.len() > before.len(), "the kill came in mid-write");
            after.retain(|name, _| !name.to_string_lossy().contains(".glyphfair-"));
            assert_eq!(after, before);

            [&sandbox, &undisturbed].iter().for_each(|sandbox| drop(sandbox.run(&line).exits(0)));
            assert_eq!(sandbox.files(), undisturbed.files());
        }
    }

    #[test]
    fn a_closed_pipe_is_no_error_and_the_work_is_finished() {
        let sandbox = Sandbox::with(&["Sample.ufo", "Sample.otf"]);
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = sandbox
            .command()
            .args(["smooth", ".", "--in-place", "-v"])
            .stdout(writer)
            .stderr(Stdio::null())
            .status();
        assert_eq!(status.unwrap().code(), Some(0));
        sandbox.run("smooth . --check").exits(0);
    }
}
