use crate::sandbox::Sandbox;

const COMMANDS: [&str; 10] =
    ["smooth", "check", "studio", "proof", "tidy", "init", "edit", "draw", "completions", "man"];

#[test]
fn every_help_has_an_example() {
    let sandbox = Sandbox::with(&[]);
    sandbox.run("--help").exits(0).says("Examples:");
    for command in COMMANDS {
        let help = sandbox.run(&format!("{command} --help")).exits(0).out;
        assert!(
            help.split("Example")
                .nth(1)
                .is_some_and(|examples| examples.contains(&format!("glyphfair {command}"))),
            "{help}"
        );
    }
}

#[test]
fn the_everyday_commands_are_listed_first() {
    let help = Sandbox::with(&[]).run("--help").exits(0).out;
    let places = COMMANDS.map(|command| help.find(&format!("\n  {command} ")).unwrap());
    assert!(places.is_sorted(), "{help}");
}

#[test]
fn completions_and_the_man_page_cover_every_command() {
    let sandbox = Sandbox::with(&[]);
    for line in ["completions bash", "completions zsh", "completions fish", "man"] {
        let out = sandbox.run(line).exits(0).out.replace('\\', "");
        assert!(
            COMMANDS.iter().chain(&["write-baseline"]).all(|word| out.contains(word)),
            "{line}"
        );
    }
}

#[test]
fn the_manual_names_every_flag_and_rule() {
    let sandbox = Sandbox::with(&[]);
    let manual = include_str!("../../../docs/commands.md");
    for command in COMMANDS {
        let help = sandbox.run(&format!("{command} -h")).out;
        let flags = help
            .split(|c: char| !c.is_ascii_lowercase() && c != '-')
            .filter(|word| word.starts_with("--") && *word != "--help");
        flags.for_each(|flag| assert!(manual.contains(flag), "docs/commands.md lacks {flag}"));
    }
    let log = sandbox.run("check . --format sarif").json();
    for rule in log["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap() {
        let picture = format!("pictures/{}.svg", rule["id"].as_str().unwrap());
        assert!(
            include_str!("../../../docs/rules.md").contains(&picture),
            "docs/rules.md lacks {picture}"
        );
    }
}
