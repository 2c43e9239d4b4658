//! The settings that last until they are changed: BASE, CODE, QUAL, COL and those of the listing.

use super::Unit;
use crate::diagnostic::Outcome;
use crate::limits;
use crate::listing::{Control, Options};
use crate::syntax::characters::Code;
use crate::syntax::name::{Name, shown};
use crate::syntax::scanner::ends_element;
use crate::syntax::statement::{COMMENT_COLUMN, Statement};

const TITLE_LENGTH: usize = 62;

/// A setting to whose earlier values `*` returns.
pub struct Stacked<T> {
    pub current: T,
    default: T,
    earlier: Vec<T>,
}

impl<T: Copy> Stacked<T> {
    fn new(default: T) -> Self {
        Self {
            current: default,
            default,
            earlier: Vec::new(),
        }
    }

    fn push(&mut self, value: T) {
        if self.earlier.len() == limits::STACK {
            self.earlier.remove(0);
        }
        self.earlier
            .push(std::mem::replace(&mut self.current, value));
    }

    fn pop(&mut self) {
        self.current = self.earlier.pop().unwrap_or(self.default);
    }
}

pub struct Modes {
    /// D, O or M.
    pub base: Stacked<u8>,
    /// D, A, E, I or O.
    pub code: Stacked<u8>,
    /// The code in effect, and the one that CHAR changes.
    table: Code,
    other_table: Code,
    pub qualifier: Stacked<Name>,
    pub list: Stacked<Options>,
    /// Options that the caller has turned on, whatever LIST says.
    forced_options: Options,
    pub common_text_depth: u32,
    pub comment_column: usize,
    /// The B register that is promised to hold 1.
    pub holds_one: Option<u8>,
}

impl Modes {
    pub fn new(forced_options: Options) -> Self {
        let display = Code(std::array::from_fn(|code| code as u8));
        Self {
            base: Stacked::new(b'D'),
            code: Stacked::new(b'D'),
            table: display,
            other_table: display,
            qualifier: Stacked::new(Name::BLANK),
            list: Stacked::new(Options::DEFAULT.union(forced_options)),
            forced_options,
            common_text_depth: 0,
            comment_column: COMMENT_COLUMN,
            holds_one: None,
        }
    }

    pub fn radix(&self) -> u32 {
        if self.base.current == b'D' { 10 } else { 8 }
    }

    /// The radix of widths, positions and counts.
    pub fn count_radix(&self) -> u32 {
        if self.base.current == b'O' { 8 } else { 10 }
    }

    pub fn code(&self) -> &Code {
        if self.code.current == b'O' {
            &self.other_table
        } else {
            &self.table
        }
    }
}

/// Sets a mode by the first letter of the variable field. Blank means D.
fn set_by_letter(
    mode: &mut Stacked<u8>,
    letters: &[u8],
    expected: &str,
    statement: &mut Statement,
) -> Outcome {
    match statement.scan.peek() {
        b'*' => mode.pop(),
        b' ' => mode.push(b'D'),
        letter if letters.contains(&letter) => mode.push(letter),
        _ => return Err(statement.scan.unexpected(expected)),
    }
    statement.scan.subfield();
    Ok(())
}

impl Unit<'_> {
    /// A name in the location field becomes a micro that holds the setting about to change.
    fn save_setting(&mut self, statement: &Statement, setting: Vec<u8>) -> Outcome {
        let name = statement.range_name()?;
        if !name.is_blank() {
            self.vocabulary.micros.insert(name, setting);
        }
        Ok(())
    }

    pub(super) fn base(&mut self, statement: &mut Statement) -> Outcome {
        self.save_setting(statement, vec![self.modes.base.current])?;
        set_by_letter(&mut self.modes.base, b"DOM", "D, O, M or *", statement)
    }

    pub(super) fn code(&mut self, statement: &mut Statement) -> Outcome {
        self.save_setting(statement, vec![self.modes.code.current])?;
        set_by_letter(
            &mut self.modes.code,
            b"DAEIO",
            "D, A, E, I, O or *",
            statement,
        )?;
        self.modes.table = Code::named(self.modes.code.current).unwrap_or(self.modes.table);
        Ok(())
    }

    pub(super) fn character(&mut self, statement: &mut Statement) -> Outcome {
        let scan = &mut statement.scan;
        let start = scan.at;
        let from = self.value(scan, 6)?.number.get();
        scan.expect(b',')?;
        let to = self.value(scan, 6)?.number.get();
        if !(0..64).contains(&from) || !(0..64).contains(&to) {
            return Err(scan.fault(start, "a character's code is from 0 to 77B"));
        }
        self.modes.other_table.0[from as usize] = to as u8;
        Ok(())
    }

    pub(super) fn qualifier(&mut self, statement: &mut Statement) -> Outcome {
        self.save_setting(statement, self.modes.qualifier.current.octets())?;
        match statement.scan.eat(b'*') {
            true => self.modes.qualifier.pop(),
            false => self
                .modes
                .qualifier
                .push(statement.scan.name_until(ends_element)?),
        }
        self.symbols.qualifiers.insert(self.modes.qualifier.current);
        self.current_record().control = Some(Control::Qualifier(self.modes.qualifier.current));
        Ok(())
    }

    pub(super) fn column(&mut self, statement: &mut Statement) -> Outcome {
        let start = statement.scan.at;
        self.modes.comment_column = match self.count(&mut statement.scan)? {
            None | Some(0) => COMMENT_COLUMN,
            Some(column @ 12..=1000) => column as usize - 1,
            _ => {
                return Err(statement
                    .scan
                    .fault(start, "comments can start in columns 12 to 1000"));
            }
        };
        Ok(())
    }

    pub(super) fn list(&mut self, statement: &mut Statement) -> Outcome {
        let scan = &mut statement.scan;
        let mut options = self.modes.list.current;
        if scan.eat(b'*') {
            self.modes.list.pop();
            return Ok(());
        }
        while scan.peek() != b' ' {
            let is_on = !scan.eat(b'-');
            let named =
                Options::named(scan.peek()).ok_or_else(|| scan.unexpected("a listing option"))?;
            options = if is_on {
                options.union(named)
            } else {
                options.without(named)
            };
            scan.take();
            scan.eat(b',');
        }
        self.modes
            .list
            .push(options.union(self.modes.forced_options));
        Ok(())
    }

    fn control(&mut self, statement: &Statement, control: Control) -> Outcome {
        let record = self.current_record();
        record.control = Some(control);
        record.page_label = Name::new(statement.location()).unwrap_or_default();
        Ok(())
    }

    pub(super) fn title(&mut self, statement: &Statement, is_main: bool) -> Outcome {
        // The text may start past the comment column.
        let text = statement.scan.text[statement.operation_span.end..].trim_ascii_start();
        let text = shown(&text[..text.len().min(TITLE_LENGTH)]).into();
        self.control(
            statement,
            if is_main {
                Control::MainTitle(text)
            } else {
                Control::Title(text)
            },
        )
    }

    pub(super) fn eject(&mut self, statement: &Statement) -> Outcome {
        self.control(statement, Control::Eject)
    }

    pub(super) fn space(&mut self, statement: &mut Statement) -> Outcome {
        let lines = |count: Option<i64>| count.unwrap_or(0).clamp(0, u8::MAX.into()) as u8;
        let blank = lines(self.count(&mut statement.scan)?);
        let needed = if statement.scan.eat(b',') {
            lines(self.count(&mut statement.scan)?)
        } else {
            0
        };
        self.control(statement, Control::Space { blank, needed })
    }

    pub(super) fn common_text(&mut self, change: i32) -> Outcome {
        self.modes.common_text_depth = self.modes.common_text_depth.saturating_add_signed(change);
        Ok(())
    }

    pub(super) fn no_references(&mut self, statement: &mut Statement) -> Outcome {
        while let Ok(reference) = self.reference(&mut statement.scan) {
            self.symbols.unreferenced.insert(reference.symbol);
            statement.scan.eat(b',');
        }
        Ok(())
    }
}
