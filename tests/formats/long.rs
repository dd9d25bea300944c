//! A large file is read in pieces, on all cores. It must give just what its bytes give when they are read whole.

use std::fmt::Write;

use fastrand::Rng;
use twistline::Progress;
use twistline::formats::{ReadError, Recording, parse_recording, read_recording};

use crate::options;

/// Enough rows for several pieces.
const ROWS: usize = 50_000;

/// A kind of table. In its row, `T` is a stamp in seconds, `N` one in nanoseconds and `F` a frame; `p` is a coordinate,
/// `q` a quaternion and `a` an angle; `v` says whether the row is valid, and `b` names a body.
struct Kind {
    header: &'static str,
    row: &'static str,
    separator: &'static str,
    options: &'static str,
}

const fn kind(header: &'static str, row: &'static str, separator: &'static str) -> Kind {
    Kind {
        header,
        row,
        separator,
        options: "",
    }
}

const TUM: Kind = kind("# timestamp tx ty tz qx qy qz qw\n", "Tpppq", " ");

const KINDS: [Kind; 10] = [
    TUM,
    kind("", "Tpppq", "\t"),
    kind("\u{feff}t,x,y,z,qx,qy,qz,qw\n", "Tpppq", ", "),
    kind("#t,x,y,z,qw,qx,qy,qz,vx,vy,vz\n", "Npppqppp", ","),
    kind("qx;qy;qz;qw;x;y;z;time\n", "qpppT", ";"),
    kind("time,x,y,z,qx,qy,qz,qw,valid\n", "Tpppqv", ","),
    kind("frame,x,y,z,qx,qy,qz,qw\n", "Fpppq", ","),
    kind("x,y,z,roll_deg,pitch_deg,yaw_deg\n", "pppaaa", ","),
    kind("time,body,x,y,z,qx,qy,qz,qw\n", "Tbpppq", ","),
    Kind {
        options: "length_unit: Millimetres, invert: true, start: 1400000010.0",
        ..TUM
    },
];

impl Kind {
    fn cells(&self, index: usize, random: &mut Rng) -> Vec<String> {
        let (seconds, nanoseconds) = (1_400_000_000 + index / 200, index % 200 * 5_000_000);
        let mut cells = Vec::new();
        for cell in self.row.chars() {
            let (number, digits) = (random.f64() - 0.5, random.usize(4..18));
            match cell {
                'T' => cells.push(format!("{seconds}.{nanoseconds:09}")),
                'N' => cells.push(format!("{seconds}{nanoseconds:09}")),
                'F' => cells.push(index.to_string()),
                'p' if digits == 4 => cells.push(format!("{:+e}", 2.0 + number / 100.0)),
                'p' => cells.push(format!("{:.digits$}", 2.0 + number / 100.0)),
                'a' => cells.push(format!("{:.digits$}", 355.0 * number)),
                'v' => cells.push(u8::from(number < 0.49).to_string()),
                'b' => cells.push("wand".to_owned()),
                _ => {
                    let (sine, cosine) = number.sin_cos();
                    let parts = [0.6 * sine, 0.0, -0.8 * sine, cosine];
                    cells.extend(parts.map(|part| format!("{part:.digits$}")));
                }
            }
        }
        cells
    }

    /// The lines of a table in which one row in `rarity` is odd, but can be read.
    fn lines(&self, rarity: usize, random: &mut Rng) -> Vec<String> {
        let before = |letter| {
            self.row
                .split(letter)
                .next()
                .unwrap()
                .replace('q', "qqqq")
                .len()
        };
        let (x, q) = (before('p'), before('q'));
        let mut lines = Vec::new();
        for index in 0..ROWS {
            let mut cells = self.cells(index, random);
            match random.usize(..12 * rarity) {
                _ if index < 5 => {}
                0 => lines.push("# 1 2 3 4 5 6 7 8, größer".to_owned()),
                1 => lines.push(" ".repeat(random.usize(..3))),
                2 => lines.push(self.header.trim_end().to_owned()),
                3 => cells[x + 1] = "NaN".to_owned(),
                4 => cells[x..x + 3].fill("9999".to_owned()),
                5 => cells[x..x + 3].fill("0".to_owned()),
                6 => cells[x] = "−2.0".to_owned(),
                7 => cells[0].insert(0, ' '),
                8 => cells.push(String::new()),
                9 if q < cells.len() => cells[q] = format!("{:.3}", 0.4 * random.f64()),
                10 => lines.push(cells.join(self.separator)),
                11 => cells[x + 2] = "-inf".to_owned(),
                _ => {}
            }
            lines.push(cells.join(self.separator));
        }
        lines
    }

    fn text(&self, lines: &[String], line_end: &str) -> String {
        self.header.replace('\n', line_end) + &lines.join(line_end)
    }
}

/// Reads `bytes` both ways, and returns what both gave.
fn read_both_ways(bytes: &[u8], fields: &str) -> Result<Recording, ReadError> {
    let folder = tempfile::tempdir().unwrap();
    let (path, options) = (folder.path().join("long.txt"), options(fields));
    std::fs::write(&path, bytes).unwrap();
    let from_the_file = read_recording(&path, &options, &Progress::default());
    let whole = parse_recording(bytes, &path, &options, &Progress::default());
    match (&from_the_file, &whole) {
        (Ok(one), Ok(other)) => {
            assert_eq!(one.warnings, other.warnings);
            assert!(one == other, "{}", other.assumptions);
        }
        (Err(one), Err(other)) => assert_eq!(format!("{one:?}"), format!("{other:?}")),
        _ => panic!("{:?} and {:?}", from_the_file.err(), whole.err()),
    }
    whole
}

#[test]
fn messy_tables_are_read_alike() {
    let mut random = Rng::with_seed(2025);
    for kind in &KINDS {
        // In the first, most borders between two threads' shares lie beside an odd row.
        for (rarity, line_end, last) in [(2, "\r\n", "\r\n"), (5000, "\n", "")] {
            let text = kind.text(&kind.lines(rarity, &mut random), line_end) + last;
            let recording = read_both_ways(text.as_bytes(), kind.options).unwrap();
            assert!(recording.times.len() > ROWS / 2, "{}", kind.header);
        }
    }
}

#[test]
fn one_bad_cell_is_met_alike_at_any_border() {
    let mut random = Rng::with_seed(7);
    let text = TUM.text(&TUM.lines(5000, &mut random), "\n").into_bytes();
    let flaws: [&[u8]; 10] = [
        b"x", b"\"", b"\r", b"\0", b"\xe4", b"\n", b" ", b"e99", b",", b"\x1a",
    ];
    // The first piece ends at 512 KiB, and each later one 1 MiB further on.
    for border in [1 << 19, (1 << 19) + (1 << 16), 3 << 19, text.len()] {
        for flaw in flaws {
            let at = text.len().min(border + 60 - random.usize(..120));
            _ = read_both_ways(&[&text[..at], flaw, &text[at..]].concat(), "");
        }
    }
}

#[test]
fn damaged_tables_are_read_or_refused_alike() {
    const WORDS: [&str; 20] = [
        "", " ", "\t", "\u{a0}", "\u{feff}", "#", "nan", "inf", "1e400", "1e30", "-0", "+2", ".5",
        "2.", "2e", "1,5", "1 000", "9999", "-", ";",
    ];
    let (mut random, mut read) = (Rng::with_seed(11), 0);
    for kind in &KINDS {
        // Just enough for a file to be read in pieces.
        let sound = Vec::from_iter((0..15_000).map(|index| kind.cells(index, &mut random)));
        for _ in 0..8 {
            let mut rows = sound.clone();
            let cells = &mut rows[random.usize(1..sound.len())];
            let at = random.usize(..cells.len());
            let word = WORDS[random.usize(..WORDS.len())].to_owned();
            match random.usize(..6) {
                0 => cells[at] = word,
                1 => cells[at].push_str(&word),
                2 => cells[at].insert_str(0, &word),
                3 => cells[at..]
                    .iter_mut()
                    .take(3)
                    .for_each(|cell| cell.clone_from(&word)),
                4 => cells.insert(at + 1, word),
                _ => cells.truncate(at),
            }
            let lines = Vec::from_iter(rows.iter().map(|cells| cells.join(kind.separator)));
            let text = kind.text(&lines, "\n");
            assert!(text.len() > 1 << 20);
            read += usize::from(read_both_ways(text.as_bytes(), kind.options).is_ok());
        }
    }
    assert!((20..70).contains(&read), "{read}");
}

#[test]
fn late_rows_have_their_say_in_how_a_table_is_read() {
    let table = |header: &str, early: &str, late: &str| {
        let mut text = header.to_owned();
        for index in 0..ROWS {
            let rest = if index < ROWS - 9 { early } else { late };
            writeln!(text, "{index}.5,{rest}").unwrap();
        }
        read_both_ways(text.as_bytes(), "").unwrap()
    };
    let (header, pose) = ("t,x,y,z,roll,pitch,yaw\n", "1.25,2.25,3.25,0.125,0.25");
    let turned = table(header, &format!("{pose},1.5"), &format!("{pose},90.5"));
    assert!(turned.assumptions.contains("degrees"));
    let [early, late] = ["wand", "hat"].map(|body| format!("{body},1.25,2.25,3.25,0,0,0,1"));
    let two = table("t,body,x,y,z,qx,qy,qz,qw\n", &early, &late);
    assert_eq!(two.bodies, ["wand", "hat"]);
}

#[test]
fn reading_in_pieces_can_be_cancelled() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(
        &file,
        TUM.text(&TUM.lines(99, &mut Rng::with_seed(1)), "\n"),
    )
    .unwrap();
    let progress = Progress::default();
    progress.cancel();
    let read = read_recording(file.path(), &options(""), &progress);
    assert!(matches!(read, Err(ReadError::Cancelled(_))));
}

#[test]
fn a_lost_frame_counts_towards_the_times_of_all_later_rows() {
    let mut rows = vec!["1.25,2.25,3.25,0.0,0.6,0.0,0.8"; ROWS];
    rows[300] = "NaN,NaN,NaN,NaN,NaN,NaN,NaN";
    let text = format!("x,y,z,qx,qy,qz,qw\n{}", rows.join("\n"));
    let recording = read_both_ways(text.as_bytes(), "frame_rate: 1").unwrap();
    assert_eq!(recording.times.len(), ROWS - 1);
    assert_eq!(recording.times[ROWS - 2], (ROWS - 1) as f64);
}
