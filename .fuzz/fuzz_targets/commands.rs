//! Runs whole commands on one file of the format that `FORMAT` names. `.fuzz/run` starts it.

#![no_main]

use std::fs;
use std::path::Path;
use std::process::ExitCode;
use std::sync::LazyLock;

static FORMAT: LazyLock<String> = LazyLock::new(|| std::env::var("FORMAT").expect("FORMAT is set"));
const TESTDATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../testdata");

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    std::env::set_current_dir(&folder).unwrap();
    match FORMAT.as_str() {
        "plist" => plist(data),
        "designspace" => designspace(data),
        "settings" => settings(data),
        "glif" => font(data, "in.glif", &["out.glif"]),
        "studio" => studio(data),
        "gvar" => font(data, "in.ttf", &["out.ttf"]),
        "cff2" => font(data, "in.otf", &["out.otf"]),
        "glyphs" | "glyphs4" => font(data, "in.glyphs", &["out.glyphs"]),
        "ufoz" => font(data, "in.ufoz", &["out.ufoz", "out.ufo"]),
        "cff" => font(data, "in.otf", &["out.otf", "out.otf", "out.ufo", "out.ttc"]),
        "glyf" => font(data, "in.ttf", &["out.ttf", "out.otf", "out.ufo", "out.ttc"]),
        "web" => font(data, "in.woff", &["out.woff", "out.woff", "out.woff", "out.woff2"]),
        other => panic!("unknown FORMAT {other}"),
    }
});

fn succeeds(command: &str) -> bool {
    glyphfair::run(["glyphfair"].into_iter().chain(command.split(' '))) == ExitCode::SUCCESS
}

/// Whatever was written must open, and need no second run.
fn font(data: &[u8], input: &str, outputs: &[&str]) {
    fs::write(input, data).unwrap();
    let mut choice =
        data.iter().fold(0_usize, |sum, &byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
    let mut pick = |among: &[&'static str]| {
        let picked = among[choice % among.len()];
        choice /= among.len();
        picked
    };
    let method = pick(&[
        "nodes",
        "nodes",
        "least",
        "auto --kinks fix",
        "handles --keep-quadratic --lines ease",
    ]);
    let other = pick(&[
        "check INPUT -j1 --select all --format json",
        "check INPUT -j1 --write-baseline baseline.json",
        "proof INPUT -j1 --glyphs o -o proof.html",
        "edit INPUT -j1 --glyph o --point 0:3 --move 3,1 --dry-run",
        "edit INPUT -j1 --glyph o --master default --point 0:3 --move 30,9 --nearest --dry-run",
    ]);
    succeeds(&other.replace("INPUT", input));
    let output = outputs[choice % outputs.len()];
    if succeeds(&format!("smooth {input} -j1 --method {method} -o {output}")) {
        assert!(succeeds(&format!("smooth {output} -j1 --method {method} --check")), "not settled");
    }
    if matches!(input, "in.glif" | "in.glyphs" | "in.ufoz") {
        tidy(input, &output.replace("out", "tidied"));
    }
}

/// The same holds for the text formats, in which points may be added and removed.
fn tidy(input: &str, output: &str) {
    if succeeds(&format!("tidy {input} -j1 -o {output}")) {
        assert!(succeeds(&format!("tidy {output} -j1 --check")), "not tidy");
    }
    if succeeds(&format!("tidy {input} -j1 --select all -o whole-{output}")) {
        assert!(succeeds(&format!("tidy whole-{output} -j1 --select all --check")), "not whole");
    }
}

fn small_ufo(path: &str) {
    fs::create_dir_all(format!("{path}/glyphs")).unwrap();
    for file in ["metainfo.plist", "layercontents.plist", "glyphs/o.glif"] {
        // Unlike `fs::copy`, these are sure to go on when the fuzzer's timer interrupts them.
        let bytes = fs::read(format!("{TESTDATA}/Sample.ufo/{file}")).unwrap();
        fs::write(Path::new(path).join(file), bytes).unwrap();
    }
    let contents = "<plist><dict><key>o</key><string>o.glif</string></dict></plist>";
    fs::write(format!("{path}/glyphs/contents.plist"), contents).unwrap();
}

fn plist(data: &[u8]) {
    small_ufo("in.ufo");
    let files = ["metainfo", "fontinfo", "layercontents", "glyphs/contents"];
    fs::write(format!("in.ufo/{}.plist", files[data.len() % files.len()]), data).unwrap();
    succeeds("smooth in.ufo -j1 --in-place --layer public.default");
    succeeds("draw --bezier 0,0\t9,9 --into in.ufo --glyph new");
}

fn designspace(data: &[u8]) {
    ["Light.ufo", "Bold.ufo"].into_iter().for_each(small_ufo);
    fs::write("in.designspace", data).unwrap();
    succeeds("check in.designspace -j1 --select all");
    succeeds("smooth in.designspace -j1 -o out");
    if succeeds("tidy in.designspace -j1 -o tidied") {
        assert!(succeeds("tidy tidied/in.designspace -j1 --check"), "not tidy");
    }
}

fn settings(data: &[u8]) {
    small_ufo("in.ufo");
    fs::write("file", data).unwrap();
    succeeds("check in.ufo -j1 --config file");
    succeeds("check in.ufo -j1 --baseline file");
    succeeds("edit in.ufo -j1 --edits file --in-place");
}

/// A request a line. Whatever they save must open.
fn studio(data: &[u8]) {
    let requests = data.split(|&byte| byte == b'\n');
    let variable = format!("{TESTDATA}/odd/Overlapping.ttf");
    let (font, output) =
        if data.len().is_multiple_of(3) { (&*variable, Some("out.ttf")) } else { ("in.ufo", None) };
    small_ufo("in.ufo");
    let answers = glyphfair::answer_requests(font.as_ref(), output.map(Path::new), requests);
    assert!(!answers.is_empty() && answers.iter().all(|answer| answer.starts_with('{')));
    let saved = output.filter(|output| Path::new(output).exists()).unwrap_or(font);
    assert!(
        glyphfair::Document::open(saved)
            .unwrap()
            .check(&Default::default())
            .iter()
            .all(Result::is_ok)
    );
}
