//! Replaces a file whole, so that it keeps its owner, mode, ACL, extended attributes and other names.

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

    /// Gives the draft the file's name. Where that would lose any of what the file has, the file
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
            inherit(&self.file, self.path, old)?;
            let link = |name: &Path| Ok(linkat(CWD, &own, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
            if let Ok(named) = Builder::new().prefix(PREFIX).make_in(folder(self.path), link) {
                return Ok(named.into_temp_path());
            }
        }
        let mut copy = Builder::new().prefix(PREFIX).make_in(folder(self.path), |name| File::create_new(name))?;
        self.file.rewind()?;
        io::copy(&mut self.file, copy.as_file_mut())?;
        inherit(copy.as_file(), self.path, old).map(|()| copy.into_temp_path())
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
fn inherit(file: &File, path: &Path, old: Option<&Metadata>) -> io::Result<()> {
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            if old.nlink() > 1 {
                return Err(io::ErrorKind::TooManyLinks.into());
            }
            fchown(file, Some(old.uid()), Some(old.gid()))?;
        }
        copy_attributes(path, file)?;
        file.set_permissions(old.permissions())?;
    }
    file.sync_all()
}

/// Gives a file the extended attributes of another and no others. An ACL is one of them, and a new file
/// may have got one from its folder.
#[cfg(target_os = "linux")]
fn copy_attributes(from: &Path, to: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, flistxattr, fremovexattr, fsetxattr, getxattr, listxattr};
    // Linux holds no longer value, and lists no more names.
    let [mut wanted, mut own, mut value] = [(); 3].map(|()| vec![0; 1 << 16]);
    let length = |listed: rustix::io::Result<usize>| {
        listed.or_else(|error| if error == rustix::io::Errno::NOTSUP { Ok(0) } else { Err(error) })
    };
    let lengths = [length(listxattr(from, &mut wanted[..]))?, length(flistxattr(to, &mut own[..]))?];
    let [wanted, own] = [&wanted[..lengths[0]], &own[..lengths[1]]]
        .map(|list| list.split(|&byte| byte == 0).filter(|name| !name.is_empty()).collect::<Vec<_>>());
    own.iter().filter(|name| !wanted.contains(name)).try_for_each(|name| fremovexattr(to, *name))?;
    for name in wanted {
        let length = getxattr(from, name, &mut value[..])?;
        fsetxattr(to, name, &value[..length], XattrFlags::empty())?;
    }
    Ok(())
}

/// Other systems keep ACLs in ways of their own, so there the file itself must be overwritten.
#[cfg(not(target_os = "linux"))]
fn copy_attributes(_: &Path, _: &File) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
