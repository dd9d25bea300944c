//! An output replaces a file only when it is complete.

use std::io::{BufRead, BufReader};

use crate::Folder;

#[test]
fn a_failure_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::new().with("out.json", "old");
    folder.assert_fails(
        "sample slide.ron --at 0,0.5,2 -o out.json",
        1,
        &["out.json", "evenly"],
    );
    folder.assert_fails(
        "sample slide.ron -o nowhere/out.csv",
        1,
        &["nowhere/out.csv", "no folder"],
    );
    assert_eq!(
        (folder.read("out.json"), folder.names().join(" ")),
        ("old".into(), "out.json slide.ron".into())
    );
}

#[test]
fn an_input_is_never_replaced() {
    let scene =
        r#"Scene(version: 1, reference: Recording(path: "in.csv"), keys_from_reference: 2)"#;
    let folder = Folder::new()
        .with("in.csv", "t,x,y,z\n0,0,0,0\n1,1,0,0\n")
        .with("in.ron", scene);
    for arguments in [
        "sample in.csv -o ./in.csv",
        "sample in.ron -o in.csv",
        "sample slide.ron --times in.csv -o ./in.csv",
        "compare in.csv --plot in.csv",
    ] {
        folder.assert_fails(arguments, 2, &["is an input"]);
    }
}

#[test]
fn an_unknown_extension_gets_csv_with_a_warning() {
    let folder = Folder::new();
    let messages = folder.run("sample slide.ron -o out.bvh").messages;
    assert!(
        messages.starts_with("warning") && messages.contains("out.bvh gets CSV"),
        "{messages}"
    );
    assert_eq!(
        folder.read("out.bvh"),
        folder.run("sample slide.ron").output
    );
    for output in ["out.bvh --to csv", "out.CSV", "out"] {
        assert_eq!(
            folder
                .run(&format!("sample slide.ron -o {output}"))
                .messages,
            ""
        );
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let mut child = folder
        .command("sample slide.ron --count 100000000")
        .spawn()
        .unwrap();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut String::new())
        .unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), Vec::new()));
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::process::ExitStatus;

    use libc::{SIGHUP, SIGINT, SIGTERM, c_int};

    use crate::Folder;

    #[test]
    fn links_and_permissions_are_kept() {
        let folder = Folder::new().with("real.csv", "old");
        let mode = |name| {
            fs::metadata(folder.path(name))
                .unwrap()
                .permissions()
                .mode()
                & 0o777
        };
        fs::set_permissions(folder.path("real.csv"), Permissions::from_mode(0o640)).unwrap();
        symlink("real.csv", folder.path("link.csv")).unwrap();
        folder.run("sample slide.ron -o link.csv");
        assert!(folder.path("link.csv").is_symlink() && folder.read("real.csv").starts_with("t,x"));
        folder.run("sample slide.ron -o new.csv");
        assert_eq!(
            [mode("real.csv"), mode("new.csv")],
            [0o640, mode("slide.ron")]
        );

        fs::set_permissions(folder.path("real.csv"), Permissions::from_mode(0o444)).unwrap();
        folder.assert_fails("sample slide.ron -o real.csv", 1, &["read-only"]);
    }

    #[test]
    fn a_device_is_written_to_directly() {
        assert_eq!(
            Folder::new()
                .run("sample slide.ron --count 2 -o /dev/stdout")
                .stamps(),
            ["0", "2"]
        );
    }

    /// Sends the signals to a command that is writing, and asserts that it leaves the old file and nothing else.
    fn signalled(ignored: Option<c_int>, sent: &[c_int]) -> ExitStatus {
        let folder = Folder::new().with("out.csv", "old");
        let mut command = folder.command("sample slide.ron --count 100000000 -o out.csv");
        // Tests run in a shell's background inherit ignored signals, which the program rightly leaves ignored.
        let set_signals = move || {
            for signal in [SIGINT, SIGTERM, SIGHUP] {
                let action = if ignored == Some(signal) {
                    libc::SIG_IGN
                } else {
                    libc::SIG_DFL
                };
                // SAFETY: neither action runs any code.
                unsafe { libc::signal(signal, action) };
            }
            Ok(())
        };
        // SAFETY: `signal` may be called between fork and exec, and nothing else is.
        let mut child = unsafe { command.pre_exec(set_signals) }.spawn().unwrap();
        while folder.names().len() == 2 {
            assert_eq!(child.try_wait().unwrap(), None);
            std::thread::yield_now();
        }
        for &signal in sent {
            // SAFETY: the child has not been waited for, so the id is still its own.
            assert_eq!(unsafe { libc::kill(child.id() as libc::pid_t, signal) }, 0);
        }
        let status = child.wait().unwrap();
        assert_eq!(
            (folder.read("out.csv"), folder.names().len()),
            ("old".into(), 2)
        );
        status
    }

    #[test]
    fn ctrl_c_leaves_the_old_file_and_nothing_else() {
        assert_eq!(signalled(None, &[SIGINT]).code(), Some(130));
    }

    #[test]
    fn so_do_sigterm_and_sighup_which_stay_the_cause_of_the_end() {
        for signal in [SIGTERM, SIGHUP] {
            assert_eq!(signalled(None, &[signal]).signal(), Some(signal));
        }
    }

    #[test]
    fn under_nohup_a_hangup_ends_nothing() {
        assert_eq!(
            signalled(Some(SIGHUP), &[SIGHUP, SIGTERM]).signal(),
            Some(SIGTERM)
        );
    }
}
