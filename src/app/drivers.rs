//! What a machine lacks for graphics, in words that say what to install.

use std::path::{Path, PathBuf};

/// How Bevy's complaint starts when it finds no driver.
const NO_GPU: &str = "Unable to find a GPU";

/// How it starts when there is no connection to the desktop.
const NO_EVENT_LOOP: &str = "Failed to build event loop";

/// The libraries that a window on X11 loads as it opens, each with its package in Debian.
const X11_LIBRARIES: [(&str, &str); 5] = [
    ("libX11.so.6", "libx11-6"),
    ("libX11-xcb.so.1", "libx11-xcb1"),
    ("libXcursor.so.1", "libxcursor1"),
    ("libXi.so.6", "libxi6"),
    ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
];

/// These variables keep the renderer from drivers that are installed.
const OVERRIDES: [&str; 3] = ["WGPU_BACKEND", "VK_DRIVER_FILES", "VK_ICD_FILENAMES"];

/// Where Vulkan's loader looks for the files that describe its drivers.
const DRIVER_FOLDERS: [&str; 3] = [
    "/usr/share/vulkan/icd.d",
    "/usr/local/share/vulkan/icd.d",
    "/etc/vulkan/icd.d",
];

const MESA: &str = "OpenGL alone will not do. Install your GPU's Vulkan driver, or Mesa's, which also draws in \
                    software: the package is mesa-vulkan-drivers in Debian, Ubuntu and Fedora, and vulkan-swrast in Arch";

/// What matters for graphics on a Linux machine.
struct Machine {
    /// Whether a library of this name loads.
    has_library: fn(&str) -> bool,
    /// The variable that names the display, with its value.
    display: Option<String>,
    /// One of the [`OVERRIDES`] that is set, with its value.
    setting: Option<String>,
    /// The names of the files that describe the Vulkan drivers.
    drivers: Vec<String>,
}

impl Machine {
    fn this() -> Self {
        let setting = |name: &&str| {
            let value = std::env::var(name).ok().filter(|value| !value.is_empty())?;
            Some(format!("{name}={value}"))
        };
        let files = DRIVER_FOLDERS
            .iter()
            .filter_map(|folder| Path::new(folder).read_dir().ok())
            .flat_map(|files| files.flatten().map(|file| file.path()));
        let name = |path: PathBuf| Some(path.file_name()?.to_str()?.to_owned());
        Self {
            has_library: loads,
            display: ["WAYLAND_DISPLAY", "DISPLAY"].iter().find_map(setting),
            setting: OVERRIDES.iter().find_map(setting),
            drivers: files.filter_map(name).collect(),
        }
    }

    fn lack(&self, complaint: &str) -> Option<String> {
        if complaint.starts_with(NO_GPU) {
            return Some(self.lack_of_a_driver());
        }
        let display = self.display.as_ref()?;
        let (libraries, packages): (Vec<_>, Vec<_>) = X11_LIBRARIES
            .into_iter()
            .filter(|(library, _)| display.starts_with("DISPLAY") && !(self.has_library)(library))
            .unzip();
        if libraries.is_empty() {
            let is_unreachable = complaint.starts_with(NO_EVENT_LOOP);
            return is_unreachable.then(|| format!("the display of {display} cannot be opened"));
        }
        Some(format!(
            "the window needs {}, which cannot be loaded. In Debian and Ubuntu, install {}",
            libraries.join(" and "),
            packages.join(" and ")
        ))
    }

    fn lack_of_a_driver(&self) -> String {
        if !(self.has_library)("libvulkan.so.1") {
            let and_a_driver = if self.drivers.is_empty() {
                format!(". There is no Vulkan driver either. {MESA}")
            } else {
                String::new()
            };
            format!(
                "Vulkan's loader, libvulkan.so.1, is not installed. The package is libvulkan1 in Debian and Ubuntu, \
                 vulkan-loader in Fedora, and vulkan-icd-loader in Arch{and_a_driver}"
            )
        } else if let Some(setting) = &self.setting {
            format!("no Vulkan driver works with {setting}. Unset that variable")
        } else if self.drivers.is_empty() {
            format!("no Vulkan driver is installed. {MESA}")
        } else {
            format!(
                "none of the installed Vulkan drivers ({}) can draw here. {MESA}",
                self.drivers.join(", ")
            )
        }
    }
}

#[cfg(unix)]
fn loads(library: &str) -> bool {
    // SAFETY: the name is a C string, and these are the libraries that the renderer has just tried to load itself.
    std::ffi::CString::new(library)
        .is_ok_and(|name| unsafe { !libc::dlopen(name.as_ptr(), libc::RTLD_LAZY).is_null() })
}

#[cfg(not(unix))]
fn loads(_: &str) -> bool {
    false
}

/// Why the renderer stopped with this `complaint`: what is missing, or else the complaint itself.
pub fn explain(complaint: &str) -> String {
    let lack = if cfg!(target_os = "linux") {
        Machine::this().lack(complaint)
    } else {
        let needed = if cfg!(windows) {
            "DirectX 12 or Vulkan. Install the latest driver from the maker of your GPU"
        } else {
            "Metal"
        };
        (complaint.starts_with(NO_GPU)).then(|| format!("no GPU here offers {needed}"))
    };
    lack.unwrap_or_else(|| complaint.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn complete() -> Machine {
        Machine {
            has_library: |_| true,
            display: Some("DISPLAY=:7".to_owned()),
            setting: None,
            drivers: vec!["radeon_icd.json".to_owned()],
        }
    }

    #[test]
    fn each_lack_is_named_with_its_cure() {
        let lack = |change: fn(&mut Machine), complaint| {
            let mut machine = complete();
            change(&mut machine);
            machine.lack(complaint).unwrap_or_default()
        };
        let no_loader = lack(
            |it| it.has_library = |name| !name.contains("vulkan"),
            NO_GPU,
        );
        assert!(no_loader.contains("libvulkan1") && !no_loader.contains("mesa"));
        let bare = |it: &mut Machine| {
            it.has_library = |_| false;
            it.drivers.clear();
        };
        assert!(lack(bare, NO_GPU).contains("libvulkan1") && lack(bare, NO_GPU).contains("mesa"));
        assert!(lack(|it| it.drivers.clear(), NO_GPU).starts_with("no Vulkan driver is installed"));
        assert!(lack(|_| {}, NO_GPU).contains("(radeon_icd.json)"));
        let forced = lack(|it| it.setting = Some("WGPU_BACKEND=gl".to_owned()), NO_GPU);
        assert!(forced.contains("WGPU_BACKEND=gl"));
        let no_cursors = lack(|it| it.has_library = |name| !name.contains("cursor"), "?");
        assert!(no_cursors.ends_with("install libxcursor1"), "{no_cursors}");
        assert!(lack(|_| {}, NO_EVENT_LOOP).contains("DISPLAY=:7 cannot be opened"));
        assert_eq!(complete().lack("the display refused"), None);
    }
}
