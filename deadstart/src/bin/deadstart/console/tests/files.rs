//! The command line, loading, and what is written on leaving.

use super::*;
use crate::console::setup::{Kind, Loaded, Setup};
use crate::failure::{Failure, Status};

fn load(setup: &mut Setup, app: &mut App, path: PathBuf) {
    match setup.load(&path, &app.pilot.history).unwrap() {
        Loaded::Hopper(input) => app.feed(input, String::new()),
        Loaded::Machine(subject) => app.replace(*subject),
    }
}

fn refusal<T>(outcome: Result<T, Failure>) -> String {
    match outcome.err() {
        Some(Failure::Message(Status::Usage, cause)) => cause,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_deck_loaded_later_runs_and_stays_loaded_through_a_step_back() {
    let desk = Desk::with(&[
        ("cube.deck", DECK),
        ("bad.deck", "SYMBOLS A\nZ BAD=(A+\n* END\n"),
    ]);
    let args = desk.args("cube.deck --printer paper.txt --stats stats.json");
    let (mut setup, mut app) = start(&args).unwrap();
    run(&mut app);
    assert!(
        notice(&app).contains("cube.deck is done"),
        "{}",
        notice(&app)
    );
    load(&mut setup, &mut app, desk.path("bad.deck"));
    press(&mut app, "g-0.5s\n");
    run(&mut app);
    assert!(notice(&app).contains("bad.deck:"), "{}", notice(&app));

    press(&mut app, "6⇱");
    assert_shows(&mut app, "lines 1 to 20");
    let paper = app.pilot.history.paper().to_owned();
    assert_eq!(paper.matches("END OF JOB").count(), 2);
    press(&mut app, "R");
    setup.finish(&app.pilot.history).unwrap();
    assert_eq!(fs::read_to_string(desk.path("paper.txt")).unwrap(), paper);
    assert!(
        fs::read_to_string(desk.path("stats.json"))
            .unwrap()
            .contains("cpu_cycles")
    );
}

#[test]
fn a_program_loaded_later_gets_a_fresh_machine_and_keeps_the_breakpoints() {
    let desk = Desk::with(&[("dot.cmp", DOT), ("cube.deck", DECK)]);
    let args = desk.args("dot.cmp --break HALVE");
    let (mut setup, mut app) = start(&args).unwrap();
    run(&mut app);
    let before = app.place().word;
    fs::write(
        desk.path("dot.cmp"),
        DOT.replace("\nHALVE ", "\n          BSS    2\nHALVE "),
    )
    .unwrap();
    load(&mut setup, &mut app, desk.path("dot.cmp"));
    assert_eq!(app.machine().now(), Cycle::ZERO);
    run(&mut app);
    assert_eq!(app.place().word, before.offset(2));
    load(&mut setup, &mut app, desk.path("cube.deck"));
    assert_eq!(app.kind, Kind::System);
}

#[test]
fn the_common_tape_is_written_only_by_jobs_that_ended_well() {
    let writer =
        "  IDENT W\n  ENTRY GO\nCOMMON FILEB BUFFER,65\nBUFFER BSS 65\nGO WRITEC COMMON,(=C*KEPT*)
  WRITER COMMON,R\n  ENDRUN\n  END GO";
    let desk = Desk::with(&[
        ("good.cmp", writer),
        ("bad.cmp", &writer.replace("ENDRUN", "ABORT")),
    ]);
    for (program, is_written) in [("bad.cmp", false), ("good.cmp", true)] {
        let args = desk.args(&format!(
            "{program} --job --common c.tap --printer paper.txt"
        ));
        let (setup, mut app) = start(&args).unwrap();
        run(&mut app);
        assert!(app.pilot.history.installation().written_common().is_some());
        setup.finish(&app.pilot.history).unwrap();
        assert_eq!(desk.path("c.tap").exists(), is_written);
    }
}

#[test]
fn wrong_calls_are_refused() {
    let desk = Desk::with(&[("dot.cmp", DOT), ("cube.deck", DECK)]);
    for (line, cause) in [
        ("dot.cmp --fast", "--speed max"),
        ("dot.cmp cube.deck", "not both"),
        ("dot.cmp dot.cmp --job", "one program"),
        ("dot.cmp --cards cube.deck", "--job"),
        (
            "dot.cmp --break NONE",
            "--break NONE: there is no symbol NONE",
        ),
        ("dot.cmp --watch 8", "--watch 8: 8 is no octal address"),
        ("dot.cmp --printer dot.cmp", "dot.cmp"),
        ("missing.deck", "missing.deck"),
        ("boot", "nothing to boot"),
    ] {
        let refusal = refusal(start(&desk.args(line)));
        assert!(refusal.contains(cause), "{line}: {refusal}");
    }
    assert_eq!(fs::read_to_string(desk.path("dot.cmp")).unwrap(), DOT);
    let args = desk.args("dot.cmp");
    let (mut setup, app) = start(&args).unwrap();
    assert!(refusal(setup.load(desk.0.path(), &app.pilot.history)).ends_with("this is not a file"));
}

#[test]
fn tab_completes_a_path() {
    let desk = Desk::with(&[("kaon-1.deck", ""), ("kaon-2.deck", ""), ("muon.deck", "")]);
    let (mut app, folder) = (open("dot.cmp", DOT, ""), desk.0.path().display());
    press(&mut app, &format!("l{folder}/k\t"));
    assert_eq!(notice(&app), "kaon-1.deck  kaon-2.deck");
    assert_eq!(
        press(&mut app, "2\t\n"),
        Some(Request::Load(desk.path("kaon-2.deck")))
    );
}

#[test]
fn a_booted_system_at_rest_wakes_for_cards() {
    let hello = include_str!("../../../../../programs/hello.cmp");
    let job = open("hello.cmp", hello, "--job");
    let job = job.pilot.history.jobs().next().unwrap();
    let desk = Desk::with(&[("job.cards", &crate::media::card_file(job.job.cards()))]);
    let tape = job.add_to(deadstart::SystemTape::default()).unwrap().tape();
    fs::write(desk.path("system.tap"), tape.to_tap()).unwrap();
    let args = desk.args("boot --tape system.tap");
    let (mut setup, mut app) = start(&args).unwrap();
    run_until(&mut app, |_| false);
    assert!(notice(&app).starts_with("Nothing more can happen"));
    load(&mut setup, &mut app, desk.path("job.cards"));
    run_until(&mut app, |_| false);
    let end = state(&app);
    assert!(end.contains("HELLO, WORLD"));
    press(&mut app, "R");
    run_until(&mut app, |_| false);
    assert_eq!(state(&app), end);
}
