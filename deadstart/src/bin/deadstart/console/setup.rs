//! From files to a machine, and back to files when the console is left.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use cdc6600::{Cycle, PpId};
use compass_asm::{Processor, Program};
use deadstart::monitor::{JOB_ORIGIN, program_in};
use deadstart::{Ending, Installation, Job, Printout, SystemTape};
use peripherals::Card;

use super::history::{History, Input};
use super::names::Names;
use super::{Args, Boot, BootArgs, ConsoleOptions};
use crate::failure::{Failure, tell};
use crate::files::{self, Output};
use crate::programs::{self, Loader};
use crate::session::Session;
use crate::stats::Stats;
use crate::workload::{Preparer, Workload, is_program};
use crate::{diagnostics, media};

pub const DISPLAY_PP: PpId = PpId::new(0o10).expect("there are ten PPs");

static DISPLAY: LazyLock<Arc<Program>> = LazyLock::new(|| {
    let elf = include_bytes!(concat!(env!("OUT_DIR"), "/display.elf"));
    Arc::new(Program::from_elf(elf).expect("the build wrote this file"))
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Our monitor, with the display program.
    System,
    /// A program on the CPU, and nothing else.
    Bare,
    /// Someone's own software.
    Booted,
}

/// A machine in its first cycle, with what is known about it.
pub struct Subject {
    pub title: String,
    pub kind: Kind,
    pub history: History,
    pub names: Names,
    pub time_limit: Cycle,
}

pub enum Loaded {
    Hopper(Input),
    /// The program is not on the system tape, so it needs a fresh machine.
    Machine(Box<Subject>),
}

pub struct Setup<'a> {
    args: &'a Args,
    pub options: &'a ConsoleOptions,
    boot: Option<&'a BootArgs>,
    /// What makes jobs for the running system, if SCHOONSCHIP is on its tape.
    deck_preparer: Option<Preparer<'a>>,
    printer: Output,
    punch: Option<Output>,
    /// What to tell the user on leaving.
    reports: Vec<String>,
    stats: Stats,
}

impl<'a> Setup<'a> {
    pub fn new(args: &'a Args) -> Result<Self, Failure> {
        let boot = args.boot.as_ref().map(|Boot::Boot(boot)| boot);
        let options = boot.map_or(&args.console, |boot| &boot.console);
        if options.machine.fast {
            return Err(Failure::usage(
                "--fast has no cycles for the console to show; --speed max runs it flat out",
            ));
        }
        Ok(Setup {
            args,
            options,
            boot,
            deck_preparer: None,
            printer: Output::create(&options.printer)?,
            punch: options.punch.as_deref().map(Output::create).transpose()?,
            reports: Vec::new(),
            stats: Stats::default(),
        })
    }

    /// The machine that the command line asks for.
    pub fn first(&mut self) -> Result<Subject, Failure> {
        match self.boot {
            Some(boot) => self.booted(boot),
            None => self.subject_for(&self.args.files),
        }
    }

    /// A file that the operator names while `history` is the machine.
    pub fn load(&mut self, path: &Path, history: &History) -> Result<Loaded, Failure> {
        let file = path
            .metadata()
            .map_err(|error| Failure::io(path.display(), error))?;
        if !file.is_file() {
            return Err(Failure::usage(format!(
                "{}: this is not a file",
                path.display()
            )));
        }
        let paths = [path.to_path_buf()];
        self.refuse_overwriting(&paths)?;
        if self.boot.is_some() {
            let mut cards = media::read_cards(path)?;
            cards.extend((cards.last() != Some(&Card::END_OF_DECK)).then_some(Card::END_OF_DECK));
            return Ok(Loaded::Hopper(Input::Cards(cards)));
        }
        if let Some(preparer) = &mut self.deck_preparer
            && !is_program(path, &files::read(path)?)
        {
            return Ok(Loaded::Hopper(Input::Job(preparer.prepare(path)?.into())));
        }
        self.save_media(history)?;
        let subject = self.subject_for(&paths)?;
        self.collect(history)?;
        Ok(Loaded::Machine(subject.into()))
    }

    /// Writes all that the machine made.
    pub fn finish(mut self, history: &History) -> Result<(), Failure> {
        // One file that cannot be written must not cost the others.
        let media = self.save_media(history);
        let paper = self.collect(history).and(self.printer.finish());
        let cards = self.punch.map_or(Ok(()), Output::finish);
        self.reports.iter().for_each(tell);
        let stats = self.stats.write(&self.options.machine);
        media.and(cards).and(stats).and(paper)
    }

    fn subject_for(&mut self, paths: &[PathBuf]) -> Result<Subject, Failure> {
        let mut programs = 0;
        // Standard input can be read only once, and holds a deck.
        for path in paths.iter().filter(|path| path.is_file()) {
            programs += usize::from(is_program(path, &files::read(path)?));
        }
        let is_job = self.args.as_job;
        match (programs, paths.len()) {
            (0, _) => self.system(paths),
            (1, 1) if is_job => self.system(paths),
            (programs, files) if programs == files && !is_job => self.bare(paths),
            _ => Err(Failure::usage(match is_job {
                true => "expected decks, or one program to run as a job",
                false => "expected decks, or the files of one program, but not both",
            })),
        }
    }

    fn system(&mut self, paths: &[PathBuf]) -> Result<Subject, Failure> {
        let mut preparer = Preparer::new(&self.args.job, &self.options.machine)?;
        let workloads = paths.iter().map(|path| preparer.prepare(path));
        let workloads: Vec<Workload> = workloads.collect::<Result<_, _>>()?;
        self.refuse_overwriting(&preparer.files_read())?;
        let (name, program) = match workloads.first() {
            Some(first) => (first.program_name.clone(), first.program.clone()),
            None => (Job::SCHOONSCHIP.into(), preparer.schoonschip()),
        };
        let tape = SystemTape::default().with_display(&DISPLAY);
        let tape = tape.and_then(|tape| tape.with_program(&name, &program));
        let tape = tape.map_err(|error| Failure::faulty(format!("{}: {error}", title(paths))))?;
        let common = self.args.job.common.as_deref().map(media::mount_with_ring);
        let config = self.options.machine.config();
        let mut history = History::new(Installation::for_jobs(config, &tape, common.transpose()?));
        for workload in workloads {
            history.give(Input::Job(Rc::new(workload)));
        }
        self.deck_preparer = (name == Job::SCHOONSCHIP).then_some(preparer);
        let programs = PpId::all().filter_map(|pp| match pp {
            DISPLAY_PP => Some((Some(pp), DISPLAY.clone())),
            _ => Some((Some(pp), program_in(pp)?.clone().into())),
        });
        Ok(Subject {
            title: title(paths),
            kind: Kind::System,
            history,
            names: Names {
                central: Some(program),
                origin: Some(JOB_ORIGIN),
                peripheral: programs.collect(),
            },
            // The monitor keeps each job to its limit.
            time_limit: Cycle::NEVER,
        })
    }

    fn bare(&mut self, paths: &[PathBuf]) -> Result<Subject, Failure> {
        if self.args.job.cards.is_some() {
            return Err(Failure::usage(
                "a bare CPU reads no cards; --job runs the monitor too",
            ));
        }
        let mut loader = Loader::new(&self.args.job.source)?;
        let program = programs::link(&loader.objects(paths)?)?;
        self.refuse_overwriting(&loader.files_read())?;
        let (config, time_limit) = (
            self.options.machine.config(),
            self.options.machine.time_limit(),
        );
        let session = Session::bare(program, config, time_limit)?;
        self.deck_preparer = None;
        Ok(Subject {
            title: title(paths),
            kind: Kind::Bare,
            history: History::new(session.installation),
            names: Names {
                central: Some(session.program),
                ..Names::default()
            },
            time_limit,
        })
    }

    fn booted(&self, boot: &BootArgs) -> Result<Subject, Failure> {
        let (mut names, mut loader) = (Names::default(), Loader::new(&Default::default())?);
        for path in &boot.symbols {
            let program = Arc::new(programs::link(
                &loader.objects(std::slice::from_ref(path))?,
            )?);
            match program.processor() {
                Processor::Central => names.central = Some(program),
                _ => names.peripheral.push((None, program)),
            }
        }
        self.refuse_overwriting(&loader.files_read())?;
        boot.media.refuse_overwriting(&self.outputs())?;
        Ok(Subject {
            title: "boot".into(),
            kind: Kind::Booted,
            history: History::new(boot.media.boot(self.options.machine.config())?),
            names,
            time_limit: self.options.machine.time_limit(),
        })
    }

    fn outputs(&self) -> Vec<&PathBuf> {
        let ConsoleOptions {
            printer,
            punch,
            machine,
            ..
        } = self.options;
        let named = [punch, &machine.stats, &self.args.job.common];
        named.into_iter().flatten().chain([printer]).collect()
    }

    fn refuse_overwriting(&self, inputs: &[PathBuf]) -> Result<(), Failure> {
        files::refuse_overwriting(inputs, self.outputs())
    }

    fn save_media(&mut self, history: &History) -> Result<(), Failure> {
        let installation = history.installation();
        if let Some(boot) = self.boot {
            return boot.media.save(installation);
        }
        let went_well = || {
            let mut printouts = Printout::all_on(history.paper()).into_iter();
            is_between_jobs(history) && printouts.all(|it| it.dayfile.ending() == Ending::Completed)
        };
        match (&self.args.job.common, installation.written_common()) {
            (Some(path), Some(tape)) if went_well() => files::write(path, tape.to_tap()),
            (Some(path), Some(_)) => {
                let cause = "a job failed or was still under way, so the tape is left as it was";
                self.reports
                    .push(format!("{}: warning: {cause}", path.display()));
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Takes what a machine has made, when it is done with.
    fn collect(&mut self, history: &History) -> Result<(), Failure> {
        let (paper, cards) = history.products();
        for (workload, printout) in history.jobs().zip(Printout::all_on(paper)) {
            let messages = printout.dayfile.messages();
            self.reports
                .extend(diagnostics::from_dayfile(workload, messages).0);
        }
        let mut stats = Stats::of(history.installation());
        stats.field_length = history.jobs().map(|it| it.job.field_length()).max();
        self.stats.add(stats);
        match &mut self.punch {
            Some(punch) => punch.append(media::card_file(cards.iter().cloned()).as_bytes())?,
            None if cards.is_empty() => {}
            None => self.reports.push(format!(
                "deadstart: warning: {} cards were punched; --punch FILE keeps them",
                cards.len()
            )),
        }
        self.printer.append(paper.as_bytes())
    }
}

/// Whether our monitor has no job in hand.
pub fn is_between_jobs(history: &History) -> bool {
    let job_name = DISPLAY.address_of("W.JOB").unwrap_or_default();
    history.machine().read(job_name) == cdc6600::Word::ZERO
}

/// Whether it has none to come either, and has had time to say so.
pub fn is_idle(history: &History) -> bool {
    let hopper = history.installation().reader().hopper();
    let has_booted = history.machine().stats().exchange_jumps > 0;
    has_booted && hopper.len() == 0 && !history.has_inputs_to_come() && is_between_jobs(history)
}

fn title(paths: &[PathBuf]) -> String {
    let name = |path: &PathBuf| files::name(path.file_name().map_or(path, Path::new));
    paths.iter().map(name).collect::<Vec<_>>().join(" ")
}
