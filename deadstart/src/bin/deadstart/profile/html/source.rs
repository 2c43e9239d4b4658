//! The page's annotated source.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use maud::{Markup, html};

use super::charts::stacked;
use crate::profile::lines::LineId;
use crate::profile::report::Report;
use crate::study::figures::{grouped, percent, ratio};

pub fn anchor(line: LineId) -> String {
    format!("f{}-{}", line.file, line.number)
}

pub fn link(line: Option<LineId>, text: &str) -> Markup {
    html! { a href=[line.map(|line| format!("#{}", anchor(line)))] { (text) } }
}

/// Every file in which something ran, the costliest first and unfolded.
pub fn files(report: &Report) -> Markup {
    let mut by_file: BTreeMap<usize, u64> = BTreeMap::new();
    for (id, line) in &report.lines.costs {
        *by_file.entry(id.file).or_default() += line.cost.cycles().0;
    }
    let mut files: Vec<_> = by_file.into_iter().collect();
    files.sort_by_key(|&(_, cycles)| Reverse(cycles));
    let hottest = report
        .lines
        .costs
        .values()
        .map(|line| line.cost.cycles().0)
        .max();
    html! {
        section #source {
            h2 { "Source" }
            @for (rank, &(file, cycles)) in files.iter().enumerate() {
                details open[rank == 0] {
                    summary { (report.lines.files[file].name) " " span.note { (percent(cycles, report.cycles())) } }
                    (listing(report, file, hottest.unwrap_or(0)))
                }
            }
        }
    }
}

fn listing(report: &Report, file: usize, hottest: u64) -> Markup {
    html! {
        table.listing {
            tr {
                @for heading in ["Cycles", "Runs", "Each"] { th.n { (heading) } }
                th.causes { "By cause" } th { "Longest wait" } th.n { "Line" } th.wide {}
            }
            @for (number, text) in (1..).zip(&report.lines.files[file].lines) {
                @let id = LineId { file, number };
                @if let Some(line) = report.lines.costs.get(&id) {
                    @let cycles = line.cost.cycles().0;
                    tr id=(anchor(id)) {
                        td.n { (grouped(cycles)) }
                        td.n { (grouped(line.runs)) }
                        td.n { (format!("{:.1}", ratio(cycles, line.runs))) }
                        td { (stacked(&line.cost, hottest)) }
                        td.note {
                            @if let Some((cause, waited)) = line.cost.waits().next() {
                                @let each = ratio(waited.0, line.runs);
                                @if each >= 0.05 { (format!("{cause} {each:.1}")) }
                            }
                        }
                        td.n.note { (number) }
                        td.code { (text) }
                    }
                } @else {
                    tr.faint { td colspan="5" {} td.n { (number) } td.code { (text) } }
                }
            }
        }
    }
}
