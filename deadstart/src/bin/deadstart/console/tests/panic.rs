//! A panic gives the terminal back, so that its message can be read.

#![cfg(unix)]

use std::env;
use std::io::Read;

use pty_process::blocking::{Command, open};

use crate::console::terminal::Terminal;

const IS_CHILD: &str = "DEADSTART_TEST_PANICS";

/// Runs itself again in a pseudo-terminal, and panics there.
#[test]
fn a_panic_is_told_on_the_ordinary_screen() {
    if env::var_os(IS_CHILD).is_some() {
        let mut terminal = Terminal::open().unwrap();
        let _ = terminal.draw(|_| panic!("a fault in a view"));
    }
    let (mut pty, pts) = open().unwrap();
    let name = "console::tests::panic::a_panic_is_told_on_the_ordinary_screen";
    pty.resize(pty_process::Size::new(24, 80)).unwrap();
    let command = Command::new(env::current_exe().unwrap()).args([name, "--exact", "--nocapture"]);
    let command = command
        .env(IS_CHILD, "1")
        .env("TERM", "xterm")
        .env("RUST_BACKTRACE", "0");
    let mut child = command.spawn(pts).unwrap();
    let mut output = Vec::new();
    // The end of a pseudo-terminal's output is an error.
    let _ = pty.read_to_end(&mut output);
    assert!(!child.wait().unwrap().success());
    let output = String::from_utf8_lossy(&output);
    let (console, after) = output.split_once("\x1b[?1049l").unwrap();
    assert!(console.contains("\x1b[?1049h"));
    // Out of raw mode, a line ends with a carriage return again.
    assert!(after.contains("a fault in a view\r\n"), "{after}");
}
