//! Data that travels at the end of a copy of this executable.
//!
//! The executable has a *locator* among its constants, which is blank as it comes from the linker. In the copy, the locator says
//! where the payload is. So the plain command learns without a system call that it has none, and a copy that has lost its
//! end still knows that it should have one. Only the executable that wrote a payload reads it, so there is no format to keep.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read, Seek, SeekFrom};
use std::mem::offset_of;

use counterpoint_runtime::platform::open_own_executable;
use memchr::memmem;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Locator {
    /// What the locator is found by. These bytes are nowhere else in the file.
    marker: [u8; 24],
    start: u64,
    length: u64,
    checksum: u64,
}

static LOCATOR: Locator =
    Locator { marker: *b"\xC0counterpoint payload\xFE\x01\xF7", start: 0, length: 0, checksum: 0 };

impl Locator {
    fn own() -> Self {
        // SAFETY: it is a reference. The read is volatile because the compiler believes that it knows the value.
        unsafe { std::ptr::read_volatile(&LOCATOR) }
    }

    /// `None` in the plain command.
    pub fn filled() -> Option<Self> {
        Some(Self::own()).filter(|locator| locator.start | locator.length | locator.checksum != 0)
    }

    /// `None` if the payload is not what was written.
    pub fn read(self) -> io::Result<Option<Vec<u8>>> {
        let (mut file, mut payload) = (open_own_executable()?, Vec::new());
        file.seek(SeekFrom::Start(self.start))?;
        file.take(self.length).read_to_end(&mut payload)?;
        Ok((checksum(&payload) == self.checksum).then_some(payload))
    }
}

/// The bytes of a copy of this executable that carries `payload`.
pub fn executable_with(payload: &[u8]) -> io::Result<Vec<u8>> {
    let mut image = Vec::new();
    open_own_executable()?.read_to_end(&mut image)?;
    let [locator] = memmem::find_iter(&image, &Locator::own().marker).collect::<Vec<_>>()[..] else {
        return Err(io::Error::other("it has been compressed, or was not started directly"));
    };
    let fields = [
        (offset_of!(Locator, start), image.len() as u64),
        (offset_of!(Locator, length), payload.len() as u64),
        (offset_of!(Locator, checksum), checksum(payload)),
    ];
    for (offset, value) in fields {
        image[locator + offset..][..size_of::<u64>()].copy_from_slice(&value.to_ne_bytes());
    }
    image.extend_from_slice(payload);
    Ok(image)
}

fn checksum(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}
