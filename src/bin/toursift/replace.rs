//! Replaces a file whole, so that it keeps its owner, its mode and its other names.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Seek};
use std::path::Path;

use tempfile::{Builder, TempPath};

const PREFIX: &str = ".toursift-";

/// The new contents of a file. They have no name until they are whole, so a killed process leaves nothing.
pub struct Draft<'a> {
    pub file: File,
    path: &'a Path,
}

impl<'a> Draft<'a> {
    /// A draft beside `path` or, if only the file itself may be written, anywhere.
    pub fn new(path: &'a Path) -> io::Result<Self> {
        let beside = unnamed(folder(path));
        Ok(Self { file: if path.exists() { beside.or_else(|_| tempfile::tempfile()) } else { beside }?, path })
    }

    /// Gives the draft the file's name. Where that would lose its owner or its other names, the file
    /// is overwritten instead.
    pub fn publish(mut self) -> io::Result<()> {
        let old = fs::metadata(self.path).ok();
        match self.named(old.as_ref()) {
            Ok(name) => name.persist(self.path)?,
            Err(error) if old.is_none() || error.kind() == io::ErrorKind::StorageFull => return Err(error),
            Err(_) => {
                let mut file = OpenOptions::new().write(true).open(self.path)?;
                self.file.rewind()?;
                let length = io::copy(&mut self.file, &mut file)?;
                file.set_len(length)?;
                return file.sync_all();
            }
        }
        // Not every system can sync a folder.
        _ = File::open(folder(self.path)).and_then(|folder| folder.sync_all());
        Ok(())
    }

    /// The draft on disk under a temporary name, and like the `old` file in all but its contents.
    fn named(&mut self, old: Option<&Metadata>) -> io::Result<TempPath> {
        #[cfg(target_os = "linux")]
        {
            use rustix::fs::{AtFlags, CWD, linkat};
            let own = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&self.file));
            inherit(&self.file, old)?;
            let link = |name: &Path| Ok(linkat(CWD, &own, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
            if let Ok(named) = Builder::new().prefix(PREFIX).make_in(folder(self.path), link) {
                return Ok(named.into_temp_path());
            }
        }
        let mut copy = Builder::new().prefix(PREFIX).make_in(folder(self.path), |name| File::create_new(name))?;
        self.file.rewind()?;
        io::copy(&mut self.file, copy.as_file_mut())?;
        inherit(copy.as_file(), old).map(|()| copy.into_temp_path())
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new("."))
}

/// A file without a name, in the mode of any new file.
fn unnamed(folder: &Path) -> io::Result<File> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{Mode, OFlags, open};
        if let Ok(file) = open(folder, OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC, Mode::from(0o666)) {
            return Ok(file.into());
        }
    }
    tempfile::tempfile_in(folder)
}

/// Makes a file fit to take the place of an `old` one, and syncs it.
fn inherit(file: &File, old: Option<&Metadata>) -> io::Result<()> {
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            if old.nlink() > 1 {
                return Err(io::ErrorKind::TooManyLinks.into());
            }
            fchown(file, Some(old.uid()), Some(old.gid()))?;
        }
        file.set_permissions(old.permissions())?;
    }
    file.sync_all()
}
