//! Runs two commands in turn, and prints a row of the table.

use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::{Bench, Result, Words};

pub const HEADING: &str =
    "| Work | A | B | B ÷ A | The same, by CPU time | Peak memory |\n|---|---|---|---|---|---|";

pub struct Cost {
    seconds: f64,
    cpu_seconds: f64,
    megabytes: f64,
}

impl Bench {
    /// Prints the medians of so many `runs`.
    pub fn compare(&self, name: &str, runs: usize, commands: [Words; 2]) -> Result<()> {
        if !name.contains(&self.filter) {
            return Ok(());
        }
        let mut samples = [Vec::new(), Vec::new()];
        for which in (0..runs).flat_map(|_| [0, 1]) {
            samples[which].push(self.measure(&commands[which])?);
        }
        let medians = |part: fn(&Cost) -> f64| {
            samples.each_ref().map(|costs| {
                let mut values = Vec::from_iter(costs.iter().map(part));
                values.sort_by(f64::total_cmp);
                values[runs / 2]
            })
        };
        let ([a, b], [cpu_a, cpu_b]) = (medians(|it| it.seconds), medians(|it| it.cpu_seconds));
        let ([memory_a, memory_b], ratio) = (medians(|it| it.megabytes), b / a);
        // `time` counts in hundredths of a second.
        let cpu = if cpu_a < 0.1 { String::new() } else { format!("{:.2}", cpu_b / cpu_a) };
        println!(
            "| {name} | {a:.3} s | {b:.3} s | {ratio:.2} | {cpu} | {memory_a:.0} and {memory_b:.0} MB |"
        );
        Ok(())
    }

    pub fn measure(&self, words: &Words) -> Result<Cost> {
        let (output, usage) = (self.scratch.join("out"), self.scratch.join("usage"));
        drop(fs::remove_dir_all(&output));
        fs::create_dir(&output)?;
        // Let the file system finish with the last run, so that this one does not pay for it.
        Command::new("sync").status()?;
        std::thread::sleep(Duration::from_millis(200));
        let mut command = Command::new("/usr/bin/time");
        command
            .args(["-q", "-f", "%U %S %M", "-o"])
            .arg(&usage)
            .args(words)
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let start = Instant::now();
        let (status, seconds) = (command.status()?, start.elapsed().as_secs_f64());
        // `check` exits 1 when it finds something.
        if status.code() != Some(i32::from(words[1] == "check")) {
            return Err(format!("{words:?} ended with {status}").into());
        }
        let usage = fs::read_to_string(usage)?;
        match Vec::from_iter(usage.split_whitespace().flat_map(str::parse::<f64>))[..] {
            [user, system, kilobytes] => {
                Ok(Cost { seconds, cpu_seconds: user + system, megabytes: kilobytes / 1024.0 })
            }
            _ => Err(format!("`time` wrote {usage:?}").into()),
        }
    }
}
