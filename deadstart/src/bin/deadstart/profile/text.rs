//! A profile for the terminal.

use std::cmp::Reverse;

use cdc6600::Cycle;
use cdc6600::observe::Cause;

use super::cost::Cost;
use super::lines::{LineCost, LineId};
use super::loops::Loop;
use super::report::{Report, Routine};
use crate::study::atlas::RoutineId;
use crate::study::causes::look;
use crate::study::figures::{counted, duration, grouped, percent, ratio};
use crate::study::table::table;

/// If no more lines than this ran, the overview shows them all in place of the hottest.
const SMALL_PROGRAM: usize = 60;
const BAR_WIDTH: f64 = 40.0;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Part {
    Causes,
    Routines,
    Loops,
    Lines,
    Units,
    Mix,
    Pps,
    Channels,
}

/// The `wanted` parts, with the `top` entries of the long lists.
pub fn overview(report: &Report, wanted: &[Part], top: usize) -> String {
    let mut parts = vec![summary(report)];
    for part in wanted {
        match part {
            Part::Causes => parts.push(causes(report)),
            Part::Routines => parts.push(routines(report, top)),
            Part::Loops => {
                let loops = report.loops.iter().take(top.div_ceil(3));
                parts.extend(loops.map(|it| hot_loop(report, it)));
            }
            Part::Lines if report.lines.costs.len() > SMALL_PROGRAM => {
                parts.push(hot_lines(report, top))
            }
            Part::Lines => parts.extend(routines_that_ran(report).map(|id| source(report, id))),
            Part::Units => parts.push(units(report)),
            Part::Mix => parts.push(mix(report)),
            Part::Pps | Part::Channels if report.pps.is_empty() => {}
            Part::Pps => parts.push(pps(report)),
            Part::Channels => parts.push(channels(report)),
        }
    }
    parts.join("\n")
}

/// The source and the loops of `routines`, or of all that ran.
pub fn annotation(report: &Report, routines: Option<&[RoutineId]>) -> String {
    let mut parts = vec![summary(report)];
    for id in routines.map_or_else(|| routines_that_ran(report).collect(), <[_]>::to_vec) {
        parts.push(source(report, id));
        let loops = report.loops.iter().filter(|it| it.routine == id);
        parts.extend(loops.map(|it| hot_loop(report, it)));
    }
    parts.join("\n")
}

fn routines_that_ran(report: &Report) -> impl Iterator<Item = RoutineId> {
    let mut ids: Vec<_> = report
        .routines
        .iter()
        .filter_map(|routine| routine.id)
        .collect();
    ids.sort();
    ids.into_iter()
}

fn summary(report: &Report) -> String {
    let (cycles, instructions) = (report.cycles(), report.total.instructions);
    format!(
        "{}\n{} ({}) for {}: {:.2} each, {:.2} MIPS, {:.2} MFLOPS\n",
        report.title,
        counted(cycles, "minor cycle"),
        duration(Cycle(cycles)),
        counted(instructions, "instruction"),
        ratio(cycles, instructions),
        report.mips(),
        report.mflops(),
    )
}

fn bar(part: u64, whole: u64) -> String {
    "#".repeat((BAR_WIDTH * ratio(part, whole)).round() as usize)
}

fn causes(report: &Report) -> String {
    let all = report.cycles();
    let row = |(cause, Cycle(cycles)): (Cause, Cycle)| {
        [
            cause.to_string(),
            look(cause).key.into(),
            grouped(cycles),
            percent(cycles, all),
            bar(cycles, all),
        ]
    };
    let total = ["total", "", &grouped(all), &percent(all, all), ""].map(String::from);
    table(
        ["CAUSE", "for short", ">cycles", ">share", ""],
        report.total.causes().map(row).chain([total]),
    )
}

fn routines(report: &Report, top: usize) -> String {
    let all = report.cycles();
    let row = |routine: &Routine| {
        let (own, entries) = (routine.own.cycles().0, routine.entries);
        let inclusive = entries.inclusive.cycles().0;
        let waits = routine.own.waits().take(2);
        let waits = waits.map(|(cause, cycles)| {
            format!("{} {:.0}%", look(cause).key, 100.0 * ratio(cycles.0, own))
        });
        [
            routine.name.clone(),
            grouped(own),
            percent(own, all),
            grouped(inclusive),
            percent(inclusive, all),
            grouped(entries.count),
            format!("{:.1}", ratio(own, entries.count)),
            waits.collect::<Vec<_>>().join(", "),
        ]
    };
    let headings = [
        "ROUTINE",
        ">own",
        ">share",
        ">inclusive",
        ">share",
        ">entries",
        ">own each",
        "longest waits",
    ];
    let (shown, rest) = report.routines.split_at(top.min(report.routines.len()));
    let mut text = table(headings, shown.iter().map(row));
    if !rest.is_empty() {
        let cycles = rest
            .iter()
            .map(|routine| routine.own)
            .sum::<Cost>()
            .cycles();
        text += &format!(
            "and {} more with {}; --top N lists N\n",
            rest.len(),
            percent(cycles.0, all)
        );
    }
    text
}

fn hot_loop(report: &Report, it: &Loop) -> String {
    let line = report.loop_line(it).map(|id| report.lines.name(id));
    let causes = it
        .own
        .ranked()
        .into_iter()
        .map(|(cause, cycles)| (cause, it.a_pass(cycles)));
    let causes = causes.filter(|&(_, cycles)| cycles >= 0.05);
    let causes: Vec<_> = causes
        .map(|(cause, cycles)| format!("{} {cycles:.1}", look(cause).key))
        .collect();
    let mut text = format!(
        "LOOP {} ({}): {} of all cycles\n  {:.1} cycles a pass, {} passes; {}\n",
        report.loop_name(it),
        line.unwrap_or_default(),
        percent(it.own.cycles().0, report.cycles()),
        it.cycles_a_pass,
        grouped(it.passes),
        report.fit_in_words(it),
    );
    if let Some(limit) = it.limit() {
        text += &format!(
            "  limit: {limit}. Own cycles a pass: {}\n",
            causes.join(", ")
        );
    }
    if let Some(wait) = report.worst_wait_in_words(it) {
        text += &format!("  worst wait: {wait}\n");
    }
    text
}

/// Cycles, share, runs, cycles a run, and the longest waits of a run.
fn line_figures(report: &Report, line: &LineCost) -> [String; 5] {
    let cycles = line.cost.cycles().0;
    let waits = line
        .cost
        .waits()
        .map(|(cause, cycles)| (cause, ratio(cycles.0, line.runs)));
    let waits = waits.filter(|&(_, cycles)| cycles >= 0.05).take(2);
    let waits: Vec<_> = waits
        .map(|(cause, cycles)| format!("{} {cycles:.1}", look(cause).key))
        .collect();
    [
        grouped(cycles),
        percent(cycles, report.cycles()),
        grouped(line.runs),
        format!("{:.1}", ratio(cycles, line.runs)),
        waits.join(", "),
    ]
}

fn hot_lines(report: &Report, top: usize) -> String {
    let mut lines: Vec<_> = report.lines.costs.iter().collect();
    lines.sort_by_key(|(_, line)| Reverse(line.cost.cycles()));
    let rows = lines.into_iter().take(top).map(|(&id, line)| {
        let [cycles, share, runs, each, waits] = line_figures(report, line);
        let statement: Vec<_> = report.lines.text(id).split_whitespace().collect();
        let statement: String = statement.join(" ").chars().take(32).collect();
        [
            report.lines.name(id),
            cycles,
            share,
            runs,
            each,
            waits,
            statement,
        ]
    });
    table(
        [
            "LINE",
            ">cycles",
            ">share",
            ">runs",
            ">each",
            "longest waits",
            "",
        ],
        rows,
    ) + "--annotate ROUTINE shows all the lines of a routine\n"
}

fn source(report: &Report, routine: RoutineId) -> String {
    let name = report.atlas.routine_name(routine);
    let row = |id: LineId| {
        let figures = report
            .lines
            .costs
            .get(&id)
            .map(|line| line_figures(report, line));
        let [cycles, share, runs, each, waits] = figures.unwrap_or_default();
        [
            cycles,
            share,
            runs,
            each,
            waits,
            id.number.to_string(),
            report.lines.text(id).into(),
        ]
    };
    let part = |(file, numbers): (usize, std::ops::RangeInclusive<u32>)| {
        let rows = numbers.map(|number| row(LineId { file, number }));
        let headings = [
            ">cycles",
            ">share",
            ">runs",
            ">each",
            "longest waits",
            ">line",
            "",
        ];
        format!(
            "SOURCE of {name} in {}\n{}",
            report.lines.files[file].name,
            table(headings, rows)
        )
    };
    let parts: Vec<_> = report
        .lines
        .extent(routine, report.atlas)
        .into_iter()
        .map(part)
        .collect();
    match parts.is_empty() {
        true => format!("{name} has no source, and did not run\n"),
        false => parts.join("\n"),
    }
}

fn units(report: &Report) -> String {
    let all = report.cycles();
    let rows = report.usage.units().map(|(name, unit)| {
        let busy = unit.busy.0;
        [
            name,
            grouped(unit.instructions),
            percent(unit.working.0, all),
            percent(busy, all),
            bar(busy, all),
        ]
    });
    let references = counted(report.usage.references, "reference");
    let refusals = counted(report.usage.refusals, "refusal");
    table(["UNIT", ">instructions", ">working", ">busy", ""], rows)
        + &format!("memory: {references}, {refusals} by a busy bank\n")
}

fn mix(report: &Report) -> String {
    let all = report.total.instructions;
    let present = report.usage.mix().filter(|&(_, count)| count > 0);
    let rows = present.map(|(kind, count)| {
        [
            kind.into(),
            grouped(count),
            percent(count, all),
            bar(count, all),
        ]
    });
    table(["MIX", ">instructions", ">share", ""], rows)
}

fn pps(report: &Report) -> String {
    let all = report.stats.machine_cycles;
    let rows = report.pps.iter().map(|pp| {
        [
            format!("{:o}", pp.number),
            pp.program.clone(),
            duration(pp.busy),
            percent(pp.busy.0, all.0),
        ]
    });
    let cpu = percent(report.stats.cpu_cycles.0, all.0);
    table(["PP", "program", ">busy", ">share"], rows)
        + &format!(
            "of {} from deadstart, in which the CPU ran for {cpu}\n",
            duration(all)
        )
}

fn channels(report: &Report) -> String {
    let all = report.stats.machine_cycles.0;
    let rows = report.channels.iter().map(|channel| {
        [
            format!("{:o}", channel.number),
            channel.equipment.unwrap_or("-").into(),
            grouped(channel.bytes),
            percent(channel.busy().0, all),
        ]
    });
    table(["CHANNEL", "equipment", ">bytes", ">busy"], rows)
}
