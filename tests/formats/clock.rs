use proptest::prelude::*;
use twistline::formats::Clock;

use crate::support::seeded;
use crate::{read, stamps};

#[test]
fn stamps_come_back_digit_for_digit() {
    let tum = read(
        "1594310479.546 0 0 0 0 0 0 1\n1.5943104796e9 0 0 0 0 0 0 1\n1594310480 0 0 0 0 0 0 1",
    );
    assert_eq!(
        stamps(&tum),
        ["1594310479.546", "1594310479.6", "1594310480"]
    );
    let euroc = read(
        "#t,x,y,z,qw,qx,qy,qz\n1403715524907143168,0,0,0,1,0,0,0\n1403801924907143169,0,0,0,1,0,0,0",
    );
    assert_eq!(
        stamps(&euroc),
        ["1403715524.907143168", "1403801924.907143169"]
    );
}

#[test]
fn small_times_need_no_origin() {
    let recording = read("1e-20 0 0 0 0 0 0 1\n9999.5 0 0 0 0 0 0 1");
    assert_eq!(
        (recording.clock, &recording.times[..]),
        (Clock::default(), &[1e-20, 9999.5][..])
    );
}

#[test]
fn times_before_the_origin_and_before_zero_are_written_right() {
    assert_eq!(Clock::new(100).format(-0.25), "99.75");
    assert_eq!(Clock::new(1).format(-1.25), "-0.25");
    assert_eq!(Clock::new(-100).format(1e-7), "-99.9999999");
    assert_eq!(Clock::new(i64::MAX).parse("9223372036854775807.5"), Ok(0.5));
}

#[test]
fn only_finite_numbers_are_times() {
    for text in [
        "",
        "nan",
        "inf",
        "1e999",
        "1.2.3",
        "e5",
        ".",
        "--1",
        "1e2147483647",
    ] {
        assert!(Clock::new(1_600_000_000).parse(text).is_err(), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn nanoseconds_survive_for_eleven_days(origin in 0..4_000_000_000i64, seconds in 0..999_999i64, part in 0..1_000_000_000) {
        let stamp = format!("{}.{part:09}", origin + seconds);
        let clock = Clock::new(origin + 1);
        prop_assert_eq!(clock.format(clock.parse(&stamp).unwrap()), stamp.trim_end_matches('0').trim_end_matches('.'));
    }

    #[test]
    fn any_time_reads_back_to_the_same_double(origin in -4_000_000_000..4_000_000_000i64, time in -1e3..1e3f64, scale in -6..3) {
        let (clock, time) = (Clock::new(origin), time * 10f64.powi(scale));
        prop_assert_eq!(clock.parse(&clock.format(time)), Ok(time));
    }
}

#[test]
fn a_stamp_is_the_origin_plus_the_digits_of_its_time() {
    let mut random = fastrand::Rng::with_seed(2025);
    for _ in 0..20_000 {
        let origin = random.i64(1..=10i64.pow(random.clone().u32(..13)));
        let exact = random.f64() * 10f64.powi(random.i32(-5..12));
        for time in [exact, exact.round(), exact.ceil().next_down().max(0.0)] {
            let own = time.to_string();
            let (whole, decimals) = own.split_at(own.find('.').unwrap_or(own.len()));
            let stamp = Clock::new(origin).format(time);
            let sum = origin + whole.parse::<i64>().unwrap();
            // Two printers may round the last of 17 digits apart.
            assert_eq!(Clock::new(origin).parse(&stamp), Ok(time));
            assert_eq!(stamp.len(), format!("{sum}{decimals}").len(), "{stamp}");
        }
    }
}

#[test]
fn a_time_goes_to_the_nearest_nanosecond() {
    let stamps = [1.4e-9, 1.6e-9, -1.4e-9, -1.6e-9].map(|time| Clock::new(0).nanoseconds(time));
    assert_eq!(stamps, [1, 2, -1, -2].map(Some));
}
