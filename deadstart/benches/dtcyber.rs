//! Runs the same jobs from the same system tape here and on DtCyber, and compares user CPU times.
//!
//! ```text
//! DTCYBER=/path/to/dtcyber cargo bench -p deadstart --bench dtcyber -- [DECK...]
//! ```
//!
//! Without decks it runs the three benchmark programs and two long SCHOONSCHIP jobs. Times come from
//! `/proc`, so it needs Linux. DtCyber's console listens on a free port of 127.0.0.1 while it runs.

use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const DEADSTART: &str = env!("CARGO_BIN_EXE_deadstart");
const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
/// Each figure is the least of this many runs, taken in turn.
const ROUNDS: usize = 3;
/// `/proc` counts in hundredths of a second, so our runs are repeated to last at least this long.
const SHORTEST: f64 = 0.5;

/// The user CPU time of all the child processes that have ended.
fn children_seconds() -> Result<f64> {
    let stat = fs::read_to_string("/proc/self/stat")?;
    let ticks = stat
        .rsplit(") ")
        .next()
        .and_then(|fields| fields.split(' ').nth(13));
    Ok(ticks
        .ok_or("/proc/self/stat is too short")?
        .parse::<f64>()?
        / 100.0)
}

fn user_seconds(command: &mut Command) -> Result<f64> {
    let before = children_seconds()?;
    let status = command
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status();
    status.map_err(|error| format!("{}: {error}", command.get_program().display()))?;
    Ok(children_seconds()? - before)
}

/// Writes an image of `address word` lines as a COMPASS program that starts at 100.
fn write_program(image: &str, path: &Path) -> Result<()> {
    let mut source = String::from("  IDENT BENCH\n  ABS\n  ENTRY START\nSTART EQU 100B\n");
    for (address, word) in image
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(' '))
    {
        writeln!(source, "  ORG {address}B\n  DATA {word}B")?;
    }
    Ok(fs::write(path, source + "  END START\n")?)
}

/// DtCyber's time for `job`, and what it printed.
fn on_dtcyber(dtcyber: &Path, job: &Path) -> Result<(f64, String)> {
    let kit = tempfile::tempdir()?;
    let port = std::net::TcpListener::bind("127.0.0.1:0")?
        .local_addr()?
        .port()
        .to_string();
    if !Command::new(DEADSTART)
        .args(["tape", "--console-port", &port])
        .arg(kit.path())
        .arg(job)
        .status()?
        .success()
    {
        return Err(format!("{}: no tape was made", job.display()).into());
    }
    let seconds = user_seconds(Command::new(dtcyber).current_dir(kit.path()))?;
    let paper = fs::read_to_string(kit.path().join("LP1612_C13"));
    Ok((
        seconds,
        paper.map_err(|error| format!("DtCyber printed nothing: {error}"))?,
    ))
}

fn here(job: &Path, flags: &[&str]) -> Result<f64> {
    let (mut seconds, mut runs) = (0.0, 0.0);
    while seconds < SHORTEST {
        seconds += user_seconds(Command::new(DEADSTART).arg("run").args(flags).arg(job))?;
        runs += 1.0;
    }
    Ok(seconds / runs)
}

/// The lines of a listing that hold no time, which differs between the emulators.
fn timeless(listing: &str) -> impl Iterator<Item = &str> {
    let is_timed = |line: &str| line.contains("TIME") || line.contains("SEC");
    listing
        .split(['\n', '\x0c'])
        .map(str::trim)
        .filter(move |line| !line.is_empty() && !is_timed(line))
}

fn compare(dtcyber: &Path, job: &Path, idle: f64, scratch: &Path) -> Result<()> {
    let stats = scratch.join("stats.json");
    let listing = Command::new(DEADSTART)
        .arg("run")
        .arg("--stats")
        .arg(&stats)
        .arg(job)
        .output()?
        .stdout;
    let stats: serde_json::Value = serde_json::from_slice(&fs::read(stats)?)?;
    let count = |name: &str| {
        stats[name]
            .as_f64()
            .ok_or(format!("the statistics lack {name}"))
    };
    let (millions, emulated) = (count("cpu_instructions")? / 1e6, count("cpu_cycles")? / 1e7);

    let mut least = [f64::INFINITY; 3];
    for _ in 0..ROUNDS {
        let (theirs, paper) = on_dtcyber(dtcyber, job)?;
        let mut printed = timeless(&paper);
        if let Some(line) = timeless(std::str::from_utf8(&listing)?)
            .find(|line| !printed.any(|other| other == *line))
        {
            return Err(format!("{}: DtCyber did not print {line:?}", job.display()).into());
        }
        let round = [theirs - idle, here(job, &[])?, here(job, &["--fast"])?];
        least = std::array::from_fn(|n| least[n].min(round[n]));
    }
    let [theirs, cycle, fast] = least;
    let name = job.file_stem().unwrap_or_default().to_string_lossy();
    let [a, b, c] = least.map(|seconds| millions / seconds);
    let (exact, untimed, pace) = (theirs / cycle, theirs / fast, emulated / cycle);
    println!(
        "{name:20} {millions:9.0} {a:8.0} {b:6.0} {c:6.0} {exact:9.1} {untimed:8.1} {pace:10.0}"
    );
    Ok(())
}

fn compare_all(dtcyber: &Path) -> Result<()> {
    let (dtcyber, scratch) = (std::path::absolute(dtcyber)?, tempfile::tempdir()?);
    let decks = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with("--"));
    // Cargo runs a benchmark in its package's folder.
    let mut jobs: Vec<PathBuf> = decks.map(|deck| Path::new(REPOSITORY).join(deck)).collect();
    if jobs.is_empty() {
        for name in ["sieve", "matmul", "bytepack"] {
            let path = scratch.path().join(name).with_extension("cmp");
            write_program(
                &fs::read_to_string(format!("{REPOSITORY}/cdc6600/benches/data/{name}.oct"))?,
                &path,
            )?;
            jobs.push(path);
        }
        let decks = ["baker-hausdorff-10", "trace-fourteen"];
        jobs.extend(decks.map(|name| format!("{REPOSITORY}/decks/{name}.deck").into()));
    }
    // What DtCyber spends on starting and stopping is not held against it.
    let nothing = scratch.path().join("nothing.cmp");
    write_program("100 0", &nothing)?;
    let (idle, _) = on_dtcyber(&dtcyber, &nothing)?;
    println!(
        "{:20} {:>9} {:^22} {:^18} {:>10}",
        "", "million", "million a second", "times DtCyber", "times a"
    );
    println!(
        "{:20} {:>9} {:>8} {:>6} {:>6} {:>9} {:>8} {:>10}",
        "job", "instr.", "DtCyber", "cycle", "fast", "cycle", "fast", "real 6600"
    );
    jobs.iter()
        .try_for_each(|job| compare(&dtcyber, job, idle, scratch.path()))
}

fn main() -> std::process::ExitCode {
    match std::env::var_os("DTCYBER").map(|dtcyber| compare_all(Path::new(&dtcyber))) {
        None => println!("To compare with DtCyber, set DTCYBER to the path of its program."),
        Some(Ok(())) => {}
        Some(Err(error)) => {
            eprintln!("{error}");
            return std::process::ExitCode::FAILURE;
        }
    }
    std::process::ExitCode::SUCCESS
}
