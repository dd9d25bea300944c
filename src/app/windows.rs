//! On Windows the program is a console program, so that its commands print and a shell waits for them.

use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};

/// Closes the console that Windows opened only because the program was started from Explorer. A shell's is left alone.
/// From Windows 11 24H2 on, `assets/twistline.manifest` keeps it from opening at all.
pub fn close_own_console() {
    let mut users = [0; 2];
    // SAFETY: the list is as long as it is said to be, and the standard streams drop what is written without a console.
    unsafe {
        if GetConsoleProcessList(users.as_mut_ptr(), users.len() as u32) == 1 {
            FreeConsole();
        }
    }
}
