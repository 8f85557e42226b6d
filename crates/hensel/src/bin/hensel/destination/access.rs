//! Who may read a new file.

/// Whom the output is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    /// Whoever could read the file that it replaces, or else whoever the umask allows.
    Usual,
    /// Its owner alone, since it holds secrets or shares.
    Owner,
}

#[cfg(unix)]
pub use unix::{inherit, is_public_file};

#[cfg(unix)]
mod unix {
    use std::fs::{File, Permissions};
    use std::io;
    use std::os::fd::AsFd;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    use super::Audience;

    /// Gives `new` the owner of `old`, and for the usual audience its mode and ACL.
    pub fn inherit(old: &File, new: &File, audience: Audience) -> io::Result<()> {
        let metadata = old.metadata()?;
        // Only root may give a file away, and only a member of a group may give it to that.
        let _ = fchown(new, Some(metadata.uid()), Some(metadata.gid()))
            .or_else(|_| fchown(new, None, Some(metadata.gid())));
        if audience == Audience::Usual {
            #[cfg(target_os = "linux")]
            copy_attributes(old, new)?;
            new.set_permissions(Permissions::from_mode(metadata.mode()))?;
        }
        Ok(())
    }

    /// Copies the extended attributes, of which the ACL is one.
    #[cfg(target_os = "linux")]
    fn copy_attributes(old: &File, new: &File) -> io::Result<()> {
        use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};

        const ACL: &[u8] = b"system.posix_acl_access";
        /// Linux's limit on a value, and on the list of names.
        const MAX_BYTES: usize = 1 << 16;
        // The directory may have given the new file an ACL that the old one lacks.
        let _ = fremovexattr(new, ACL);
        let mut names = vec![0; MAX_BYTES];
        let mut value = vec![0; MAX_BYTES];
        let listed = flistxattr(old, &mut names[..]).unwrap_or(0);
        for name in names[..listed].split(|&byte| byte == 0) {
            let copied = fgetxattr(old, name, &mut value[..])
                .and_then(|len| fsetxattr(new, name, &value[..len], XattrFlags::empty()));
            // Some other attributes take privileges to read or to set.
            if name == ACL {
                copied?;
            }
        }
        Ok(())
    }

    pub fn is_public_file(stream: &impl AsFd) -> bool {
        const OTHERS_READ: u32 = 0o004;
        let metadata = stream
            .as_fd()
            .try_clone_to_owned()
            .and_then(|copy| File::from(copy).metadata());
        metadata.is_ok_and(|metadata| metadata.is_file() && metadata.mode() & OTHERS_READ != 0)
    }
}

/// A new file takes its access from its directory.
#[cfg(not(unix))]
pub fn inherit(_: &std::fs::File, _: &std::fs::File, _: Audience) -> std::io::Result<()> {
    Ok(())
}

#[cfg(not(unix))]
pub fn is_public_file<T>(_: &T) -> bool {
    false
}
