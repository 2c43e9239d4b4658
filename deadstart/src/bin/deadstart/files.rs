//! Host files: bounded reads, and writes that replace a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::Failure;

/// The largest file that is read: more than a full 6603 disk image.
const LARGEST_INPUT: u64 = 128 << 20;

/// What to call an input in messages.
pub fn name(path: &Path) -> String {
    match path == Path::new("-") {
        true => "standard input".into(),
        false => path.display().to_string(),
    }
}

/// Reads a whole file; `-` is standard input.
pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let fail = |error| Failure::io(path.display(), error);
    if path.is_dir() {
        return Err(Failure::usage(format!(
            "{}: this is a folder; expected a file",
            path.display()
        )));
    }
    let source: Box<dyn Read> = match path == Path::new("-") {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(path).map_err(fail)?),
    };
    let mut contents = Vec::new();
    source
        .take(LARGEST_INPUT + 1)
        .read_to_end(&mut contents)
        .map_err(fail)?;
    if contents.len() as u64 > LARGEST_INPUT {
        return Err(Failure::limit(format!(
            "{}: larger than the limit of {} MB",
            path.display(),
            LARGEST_INPUT >> 20
        )));
    }
    Ok(contents)
}

/// Replaces a file atomically; `-` is standard output.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut output = Output::create(path)?;
    output.append(contents.as_ref())?;
    output.finish()
}

/// Writes to standard output.
pub fn print(contents: impl AsRef<[u8]>) -> Result<(), Failure> {
    write(Path::new("-"), contents)
}

/// Refuses a call that names one file as an input and an output, or as two outputs.
pub fn refuse_overwriting<'a>(
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    outputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), Failure> {
    let mut taken: Vec<_> = inputs
        .into_iter()
        .filter_map(|path| Some((regular_file(path)?, "an input")))
        .collect();
    for output in outputs {
        let Some(place) = regular_file(output) else {
            continue;
        };
        if let Some((_, role)) = taken.iter().find(|(other, _)| *other == place) {
            return Err(Failure::usage(format!(
                "{}: this file is also {role}; choose another name for the output",
                output.display()
            )));
        }
        taken.push((place, "another output"));
    }
    Ok(())
}

/// Where a regular file is or would be, links followed. Devices, pipes and `-` have no such place.
fn regular_file(path: &Path) -> Option<PathBuf> {
    // These name a stream that is open already, even when that stream goes to a file.
    let streams = ["-", "/dev/stdin", "/dev/stdout", "/dev/stderr", "/dev/fd"];
    if streams.iter().any(|stream| path.starts_with(stream)) {
        return None;
    }
    if path.exists() {
        return path.is_file().then(|| path.canonicalize().ok())?;
    }
    let absolute = std::path::absolute(path).ok()?;
    let folder = absolute.parent()?.canonicalize().ok()?;
    Some(folder.join(absolute.file_name()?))
}

/// A file being written. A regular file takes its name only at [`Output::finish`].
pub struct Output {
    name: String,
    sink: Sink,
}

enum Sink {
    Standard,
    Stream(File),
    Replacement(NamedTempFile, PathBuf),
}

impl Output {
    /// Starts a file; `-` is standard output.
    pub fn create(path: &Path) -> Result<Self, Failure> {
        if path == Path::new("-") || path == Path::new("/dev/stdout") {
            return Ok(Self {
                name: "standard output".into(),
                sink: Sink::Standard,
            });
        }
        let name = path.display().to_string();
        let sink = match regular_file(path) {
            Some(place) => temporary_beside(&place).map(|file| Sink::Replacement(file, place)),
            None => File::options().append(true).open(path).map(Sink::Stream),
        };
        let sink = sink.map_err(|error| Failure::io(&name, error))?;
        Ok(Self { name, sink })
    }

    pub fn append(&mut self, contents: &[u8]) -> Result<(), Failure> {
        self.write_all(contents)
            .and_then(|()| self.flush())
            .map_err(|error| Failure::io(&self.name, error))
    }

    pub fn finish(self) -> Result<(), Failure> {
        if let Sink::Replacement(file, place) = self.sink {
            file.persist(place)
                .map_err(|error| Failure::io(&self.name, error.error))?;
        }
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, contents: &[u8]) -> io::Result<usize> {
        match &mut self.sink {
            Sink::Standard => io::stdout().write(contents),
            Sink::Stream(file) => file.write(contents),
            Sink::Replacement(file, _) => file.as_file().write(contents),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self.sink {
            Sink::Standard => io::stdout().flush(),
            _ => Ok(()),
        }
    }
}

/// Makes a folder for output, if it is not there.
pub fn make_folder(path: &Path) -> Result<(), Failure> {
    fs::create_dir_all(path).map_err(|error| Failure::io(path.display(), error))
}

/// A temporary file in the folder of `place`, with the permissions that `place` has or would get.
fn temporary_beside(place: &Path) -> io::Result<NamedTempFile> {
    let file = tempfile::Builder::new()
        .prefix(".deadstart-")
        .make_in(place.parent().unwrap_or(place), |path| {
            File::create_new(path)
        })?;
    if let Ok(existing) = fs::metadata(place) {
        file.as_file().set_permissions(existing.permissions())?;
    }
    Ok(file)
}
