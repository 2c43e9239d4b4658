//! Lines gathered into headed pages.

use crate::clock::Clock;
use crate::syntax::name::Name;

/// Lines below the heading.
const PAGE_LINES: usize = 56;

/// A page, and a line on it.
pub type Position = (usize, usize);

pub struct Pages<'a> {
    pub title: String,
    pub subtitle: String,
    pub label: Name,
    pub qualifier: Name,
    clock: &'a Clock,
    text: String,
    page: usize,
    line: usize,
}

impl<'a> Pages<'a> {
    pub fn new(title: &str, clock: &'a Clock) -> Self {
        let (subtitle, text) = Default::default();
        Self {
            title: title.into(),
            subtitle,
            label: Name::BLANK,
            qualifier: Name::BLANK,
            clock,
            text,
            page: 0,
            line: PAGE_LINES,
        }
    }

    pub fn eject(&mut self) {
        self.line = PAGE_LINES;
    }

    /// Starts a page with a new subtitle.
    pub fn start(&mut self, subtitle: &str) {
        (self.subtitle, self.label, self.qualifier) = (subtitle.into(), Name::BLANK, Name::BLANK);
        self.eject();
    }

    /// Leaves `blank` lines, or the rest of the page unless `needed` more would fit.
    pub fn space(&mut self, blank: usize, needed: usize) {
        match self.line + blank + needed >= PAGE_LINES {
            true => self.eject(),
            false => (0..blank).for_each(|_| _ = self.print("")),
        }
    }

    pub fn print(&mut self, line: &str) -> Position {
        if self.line == PAGE_LINES {
            (self.page, self.line) = (self.page + 1, 0);
            let (date, time, version) = (
                self.clock.date(),
                self.clock.time(),
                env!("CARGO_PKG_VERSION"),
            );
            self.append(&format!(
                "\x0c{:70}COMPASS {version:12}{date}{time}{:10}PAGE{:6}",
                self.title, "", self.page
            ));
            self.append(&format!(
                "{:70}{:20}{}",
                self.subtitle, self.label, self.qualifier
            ));
            self.append("");
        }
        self.append(line);
        self.line += 1;
        (self.page, self.line)
    }

    fn append(&mut self, line: &str) {
        self.text.extend([line.trim_end(), "\n"]);
    }

    pub fn finish(self) -> String {
        self.text
    }
}
