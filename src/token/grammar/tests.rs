//! Each line of a table is a text, with what a grammar must find in it between ‹ and ›.

use std::ops::Range;

use super::{DecimalMark, Mask, Number, Numbers};

#[track_caller]
fn check(table: &str, find: impl Fn(&[u8]) -> Vec<Range<usize>>) {
    let mut wrong = Vec::new();
    for expected in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let text = expected.replace(['‹', '›'], "");
        for line_end in ["", "\n", "\r\n"] {
            let mut found = text.clone();
            for range in find(format!("{text}{line_end}").as_bytes()).iter().rev() {
                found.insert(range.end, '›');
                found.insert(range.start, '‹');
            }
            if found != expected {
                wrong.push(format!("want {expected}\n got {found}"));
                break;
            }
        }
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[track_caller]
fn check_preset(preset: Mask, mark: DecimalMark, table: &str) {
    check(table, |line| {
        let mut ranges = Vec::new();
        preset.find(line, mark, &mut ranges);
        ranges
    });
}

#[track_caller]
fn check_numbers(mark: DecimalMark, table: &str) {
    check(table, |line| {
        Numbers::new(line, mark).map(|(range, _)| range).collect()
    });
}

fn number(text: &str, mark: DecimalMark) -> Number {
    let (range, number) = Numbers::new(text.as_bytes(), mark).next().expect(text);
    assert_eq!(range, 0..text.len(), "{text}");
    number
}

#[test]
fn timestamps_as_programs_print_them() {
    check_preset(
        Mask::Timestamp, DecimalMark::Point,
        "
        ‹2024-01-02› ‹2024/1/2› ‹1/2/2024› ‹31/12/2024› ‹2 Jan 2024› ‹January 2nd, 2024› ‹2024-02-29›
        ‹03:04:05› ‹3:04:05› ‹23:59:60.5› ‹24:00:00› ‹3:04PM› ‹3:04 p.m.› ‹03:04:05Z› ‹03:04:05 UTC›
        ‹2024-01-02T03:04:05.6Z› ‹2024-01-02T03:04Z› ‹2024-01-02 03:04› ‹0001-01-01T00:00:00Z›
        ‹2024-01-02T03:04:05.1234567+05:30› ‹2024-01-02T03:04:05,123456789-08:00›
        ‹2024/01/02 03:04:05.123456› main.go:12: up
        ‹2024-01-02 03:04:05.123456789 +0000 UTC m=+0.000012345› up
        ‹2024-01-02 03:04:05 +0400 +04› ‹2024-01-02 03:04:05 -1000 HST› up
        [GIN] ‹2024/01/02 - 03:04:05› | 200 |
        I‹0102 03:04:05.678901›  1234 main.go:12] E‹20240102 03:04:05.678901›
        ‹02 Jan 24 03:04 CET› ‹Tuesday, 02-Jan-24 03:04:05 MST›
        ‹2024-01-02T03:04:05.678+01:00[Europe/Paris]› ‹2024-01-02T03:04:05Z[UTC]›
        ‹Jan 02, 2024 3:04:05 PM› org.example.Main run
        ‹Jan 2, 2024, 3:04:05\u{202f}PM› ‹1/2/24, 3:04 PM› ‹January 2, 2024 at 3:04:05 PM CET›
        ‹02-Jan-2024 03:04:05.678› INFO ‹02-JAN-24 03:04:05› ‹24/01/02 03:04:05› INFO
        ‹01-02 03:04:05.678›  1234  5678 I Tag
        ‹1/2/2024 3:04:05 AM +01:00› ‹02.01.2024 03:04:05› ‹Tuesday, January 2, 2024 3:04:05 AM›
        ‹2024-01-02 03:04:05,200› - root - INFO
        [‹2024-01-02 03:04:05,200›: INFO] [‹03:04:05,200›] ‹2024-01-02 03:04:05,200›|INFO
        {\"asctime\": \"‹2024-01-02 03:04:05,200›\", \"n\": 1}
        ‹2024-01-02 03:04:05,200›, INFO, ‹2024-01-02 03:04:05,200›-INFO ‹2024-01-02t03:04:05z›
        started at ‹2024-01-02 03:04:05,200›
        ‹Jan  2 03:04:05› host sshd[12]: ‹Jan 12 03:04:05.123456› host
        ‹Tue Jan  2 03:04:05 CET 2024› ‹Tue Jan  2 03:04:05 +03 2024› ‹Tue Jan  2 03:04:05 WEST 2024›
        ‹Tue Jan  2 03:04:05 PM UTC 2024› ‹Tue 02 Jan 2024 03:04:05 PM UTC›
        [‹Tue Jan 02 03:04:05.678901 2024›] ‹Tue Jan 2 03:04:05 2024 +0100› ‹Jan  2 03:04:05 2024 GMT›
        ‹Tue, 2 Jan 2024 03:04:05 GMT› ‹Tue, 02 Jan 2024 03:04:05 -0500› ‹Tue 2024-01-02 03:04:05 UTC›
        10.0.0.1 - - [‹02/Jan/2024:03:04:05 -1000›] [‹02/Jan/2024 03:04:05›] 200
        ‹Tue Jan 02 2024 03:04:05 GMT+0100 (Central European Standard Time)› up
        1:M ‹02 Jan 2024 03:04:05.678› * ‹17 Jul 21:45:26.022› # ‹2024-01-02 03:04:05.6+01›
        run_‹20240102T030405Z›.log app-‹2024-01-02›.log ‹2024-01-02_03-04-05›.txt
        time:‹03:04:05›: ‹10:00:00›-‹11:00:00› ‹2024-01-02›/‹2024-01-05› 于‹2024-01-02 03:04:05›开始
        ",
    );
}

#[test]
fn a_timestamp_ends_before_the_next_field() {
    check_preset(
        Mask::Timestamp, DecimalMark::Point,
        "
        ‹2024-01-02 03:04:05›,200,ok
        ‹2024-01-02 03:04:05›,200
        ‹2024-01-02 03:04:05›,20 ok
        ‹2024-01-02 03:04:05›,200.5 ok
        ‹2024-01-02 03:04:05›,200ms
        ‹2024-01-02 03:04:05›,200 OK,/index
        ‹2024-01-02 03:04:05.678›,200 OK
        ok,‹2024-01-02 03:04:05›,200 OK
        ok, ‹2024-01-02 03:04:05›,200
        ‹Jan  2 03:04:05› 1500 dropped ‹Jan  2 03:04:05› 2048 dropped ‹Tue Jan  2 03:04:05› 9999 dropped
        ‹03:04:05› -1500 ‹03:04:05› -1000 ‹03:04:05› +1234 ‹03:04:05› +01000 ‹03:04:05› +0100.5
        ‹03:04:05› GET / ‹03:04:05› INFO ‹03:04:05› ESTABLISHED ‹03:04:05› WEST ‹03:04:05› UTC=1
        ‹03:04:05› PMU ‹03:04:05› pm2 ‹03:04:05› am-1 ‹13:04:05› PM ‹03:04:05Z›[main]
        ‹2024-01-02› 25:00:00 ‹2024-01-02› 12:34.5 ‹2024-01-02› 1234 ‹2024-01-02›,12:34
        5 ‹Jan 12 03:04:05› 12 ‹Jan 12 03:04› file
        Month ‹2024-01-02› Sunny ‹2024-01-02›
        ",
    );
}

#[test]
fn what_only_looks_like_a_timestamp_is_text() {
    check_preset(
        Mask::Timestamp, DecimalMark::Point,
        "
        52:54:00:ab:cd:ef 08:00:27:12:34:56 ab:cd:ef:12:34:56 2001:db8::12:34:56 12:34:56::1
        1234-56-7890 9999-99-99 1234-05-06 2024-13-01 2024-02-30 2023-02-29 2024-01-023 2024-01/02
        20240102-000123 2024-01-02-000123 4111-2024-01-02 2024-01-02-77 /7/2024/01/02 1.2.2024 10.11.2024 2024.1.2 10/20/30 01-02
        25:00:00 12:60:00 12:00:61 123:04:05 12:34 1:2:3 1.03:04:05 03:04:05.1.2 main.c:12:34:56
        a03:04:05 03:04:05a é03:04:05 я2024-01-02 2024-01-02я 20240102 1700000000 May 5 may 5 2024
        ",
    );
}

#[test]
fn durations_as_programs_print_them() {
    check_preset(
        Mask::Duration, DecimalMark::Point,
        "
        ‹12ms›, ‹0.3 s›, ‹1m30s›, ‹2 minutes›, ‹12 µs›, ‹12μs›, ‹100 us›, ‹5m›, ‹2h›, ‹3 days›
        --- PASS: TestA (‹0.00s›) ‹1h2m3.5s›, 1234 ‹12.5 ns›/op, ‹2d1h›
        in ‹1s 040ms›. in ‹1m 22.50s›; ‹1 m 5 s›; ‹1 minute 2.5 seconds›; ‹2 minutes, and 3 seconds›
        real ‹0m0.003s› time=‹0.045 ms› took:‹5ms› --timeout=‹30s› ‹1.2e-05 seconds›
        Total time: ‹1.2345 Seconds› Total time:  ‹01:23 min› Total time:  ‹01:02 h› Time: ‹00:01.234›,
        Passed A [‹< 1 ms›] Duration: ‹< 1 ms› - a < ‹1 ms›; took ‹1,234 ms›
        Time Elapsed ‹00:00:01.23› and ‹00:00:01.2345678› and ‹1.02:03:04› and took ‹01:02:03›
        ‹0:00:01.234567› and ‹1 day, 2:03:04› and 3 passed in ‹65.12s (0:01:05)› ===
        ‹PT1M30.5S› ‹P1DT2H› ‹1s›-‹2s› ‹0.1s›/‹0.2s› -‹5s› 耗时‹12ms›完成
        took ‹12 ms› 200; ‹12 ms› ‹15 ms›; ‹0.3 s› 200; ‹200ms› ‹100ms›; ‹1.5s› ‹20ms›; ‹1m› ‹90s›; ‹5s› 3 tests; ‹1m› 5 ms=3
        ",
    );
    check_preset(
        Mask::Duration,
        DecimalMark::Comma,
        "in ‹1,5 s› and ‹0,25s› but 1,2,3s",
    );
}

#[test]
fn a_key_may_hold_the_unit_of_a_duration() {
    check_preset(
        Mask::Duration,
        DecimalMark::Point,
        r#"
        # duration_ms ‹4.98› duration_ms: ‹12› {"elapsedSeconds": ‹3›, "total_duration_us":‹1e-05›} TOOK_MS=‹7›
        <testsuite tests="2" time="‹0›"><testcase name="a" time="‹0.012›"/><step time="0.5"/> time="0.5"
        timeout_ms 500 durations 3 duration 4.5 duration_items 3 duration_ms 1.2.3 duration_ms 4x duration_ms4
        "#,
    );
}

#[test]
fn the_times_of_gnu_time_are_durations() {
    check_preset(
        Mask::Duration,
        DecimalMark::Point,
        "
        ‹0.05›user ‹12.00›system ‹0:00.06›elapsed 98%CPU (0avgtext+0avgdata 1234maxresident)k
        ‹3601.20›user ‹0.00›system ‹1:02:03›elapsed ‹12:00.06›elapsed
        User time (seconds): ‹0.05› System time (seconds): ‹0.00›
        Elapsed (wall clock) time (h:mm:ss or m:ss): ‹0:00.06› time (h:mm:ss or m:ss): ‹1:02:03›
        5user 0.5user 0.05users v1.0.05user 0.06elapsed 0:00.06user 0:61.06elapsed time (seconds): 0.05
        ",
    );
}

#[test]
fn what_only_looks_like_a_duration_is_text() {
    check_preset(
        Mask::Duration, DecimalMark::Point,
        "
        errors=0 ms=12 errors: 0 ms: 12 errors 0 ms:12 errors 0 ms = 12
        100 us-east-1 5 mögliche 5 msgs 5 sä 5 s'il 3 h.264 5 ms_total 5 min(x) 5 ms2 5 m/s 5m/s
        count 5 min 1 max 9 w 640 h 480 errors 0 ms 12 \x1b[31m \x1b[0;1m
        cpu 500m 5 m 5M 5MS 3d $5m €5m %5s #5s the 1990s
        a5s я5s _5s v1.5s 1.2.3s web-7d9f-5m 5-10s /logs/24h 10s.txt 5s3 1s2s 5h-x
        03:04:05 00:04:05.678 2024-01-02 00:04:05.1234567 1/2/2024 0:04:05 12:30 h 0:00:00:00 PT PTS PT5
        200,‹12ms› row=200,‹123ms› but ‹200,123ms›
        ",
    );
}

#[test]
fn uuids_and_addresses_are_whole_words() {
    check_preset(
        Mask::Uuid,
        DecimalMark::Point,
        "
        ‹123e4567-e89b-12d3-a456-426614174000› job_‹123E4567-E89B-12D3-A456-426614174000›-0
        a123e4567-e89b-12d3-a456-426614174000 123e4567-e89b-12d3-a456-4266141740001
        я123e4567-e89b-12d3-a456-426614174000 123e4567-e89b-12d3-a456-42661417400g
        ",
    );
    check_preset(
        Mask::Address,
        DecimalMark::Point,
        "
        ‹0x7ffd1234› <A at ‹0X00007FFD12345678›> main+‹0x1234›
        0x123 1920x1080 я0x1234 0x1234я 0x1234g 0x1234.8p3 1.0x1000 0x12345678123456781
        ",
    );
}

#[test]
fn numbers_as_programs_print_them() {
    check_numbers(
        DecimalMark::Point,
        "
        x=‹1.0›,‹2›,‹3e0› (‹4.5›) [‹-0›] ‹7›ms ‹1.5D+02› ‹+2› ‹.5› ‹-.5› ‹−1.5› ‹1.0E10› ‹1e-07› ‹1.5d0›
        the mean is ‹0.5›. [‹1.› ‹2.e-05›] and ‹5›... ‹1›: a loss:‹0.5› n:‹-3› x1:‹12.5› {\"a\":‹1›} 3:‹0.25›
        ‹5›kg ‹10›MiB ‹3›px ‹20›% ‹20›°C ‹5›µs ‹5›кг ‹1.5›Ha ‹2.5›MB/s ‹120›/s ‹3›dB $‹5.00› ~‹1.5› ‹2›*‹3›
        ‹1.5›+/‹-0.1› ‹1.5›+‹-0.1› ‹1.5›±‹0.1› a->‹1.5› (‹1.5›‹-2›j) ‹1.›‹+0.›j ‹1.5E+00›‹-2.5E-01›
        ‹nan› ‹-NaN› ‹inf› ‹+Inf› ‹-Infinity› ‹1›,‹234.5› ‹1›,‹050.25› p<=‹0.05› ‹5› - ‹3›
        ",
    );
}

#[test]
fn what_may_be_something_else_is_no_number() {
    check_numbers(
        DecimalMark::Point,
        "
        1..10 1..=10 1...10 ..10 1.. 1-5 1--2 1–5 1~5 0.5-0.7 10%-20% 0.25-104 0.25+104 10^6 2^-1 3/4 1'000
        2024-01-02 1/2/2024 02.01.2024 2 Jan 2024 March 5 2024年1月2日 12:30 1:23.5 3 PM 5pm
        Tue Jan  2 03:04:05 CET 2024 2024-01-02 03:04:05,200 +0100
        1.2.3 v1.10 libfoo-1.1.so python-3.10 HTTP/1.1 foo@1.10 ^1.10 numpy==1.10 1.10rc 1.1b1 2.5-turbo
        version 1.10 \"version\": \"1.10\" apiVersion: 1.10
        :8080 [::1]:80 \x1b[38;5;196m 1234e5 10.0.0.1 10.0.0.1:80 10.0.0.0/8 fe80::1 ::1 ab:cd:12 localhost:8080 example.org:80 main.rs:12:5
        550e8400-e29b-41d4-a716-446655440000 1234567a 12345e7 0e12 12ab 5f 0x10 0xff 8392kq 2d1h 2d6 1.5d1h
        #00e000 #123 #112233 007 00.5 1_000 utf-8 a1 _1 Канал1 通道1 é1 e\u{301}1 4xx 3rd 1920x1080 64-bit
        /items/7 2024/report C:\\runs\\7 file.001 pair().0 1.txt --5 C++17 Foo$1 a%20b 1\u{202f}000
        info nano META-INF setup.inf Nan 1e999 1e-400 123456789012345678901234567890123456789
        ",
    );
    assert_eq!(Numbers::new(b"caf\xe91", DecimalMark::Point).count(), 0);
}

#[test]
fn numbers_with_a_decimal_comma() {
    check_numbers(
        DecimalMark::Comma,
        "
        x;‹-0,5›;‹1.234,5›;‹1\u{202f}234\u{202f}567›;‹1,5e-3›;‹2,5›kg ‹1,5›, ‹2›. a,‹5›
        1.5 0.123 1.23,4 1,2,3 1,234.5 192.168.100.200 02.01.2024 1,5-2,5
        ",
    );
    assert_eq!(
        number("-1.234.567,25", DecimalMark::Comma).value,
        -1234567.25
    );
}

#[test]
fn values_are_those_of_the_standard_library() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let any = f64::from_bits(rng.u64(..));
        let usual = (rng.f64() - 0.5) * 10_f64.powi(rng.i32(-8..18));
        let digits = rng.usize(1..20);
        let texts = [
            format!("{any:.digits$e}"),
            format!("{usual:.digits$}"),
            format!("{usual:?}"),
        ];
        for text in texts.iter().filter(|_| any.is_finite()) {
            let expected: f64 = text.parse().unwrap();
            assert_eq!(number(text, DecimalMark::Point).value, expected, "{text}");
        }
    }
}

#[test]
fn deviations_keep_the_digits_that_a_float_loses() {
    for (a, b, expected) in [
        ("9007199254740993", "9007199254740992.0", 1.0),
        ("9007199254740993.5", "9007199254740993.25", 0.25),
        (
            "0.12345678901234567890123",
            "0.12345678901234567890124",
            1e-23,
        ),
        ("1.1", "1", 0.1),
        ("1e300", "1e-300", 1e300),
        ("-1.5", "1.5", 3.0),
        ("-0", "0.000", 0.0),
    ] {
        let [a, b] = [a, b].map(|text| number(text, DecimalMark::Point));
        assert_eq!([a.exact_deviation(b), b.exact_deviation(a)], [expected; 2]);
    }
}

/// Pieces of all the grammars in any order reach the ends of a line from every state.
#[test]
fn matches_are_in_order_and_inside_the_line() {
    let pieces: Vec<&str> =
        "0|1|02|12|234|2024|0102|20240102|99999999999|.|,|:|-|+|/| |T|Z|e|d|m|s|j|Jan|Tue|I|PT|\
        PM|UTC|0x|µ|−|\u{202f}|[|< |took |inf|03:04:05|2024-01-02"
            .split('|')
            .collect();
    let rng = &mut fastrand::Rng::with_seed(2);
    for _ in 0..30_000 {
        let line: String = (0..rng.usize(..10))
            .map(|_| pieces[rng.usize(..pieces.len())])
            .collect();
        let check = |ranges: Vec<Range<usize>>| {
            let bounds = ranges.iter().flat_map(|range| [range.start, range.end]);
            assert!(bounds.is_sorted(), "{line}");
            assert!(
                ranges.into_iter().all(|range| !line[range].is_empty()),
                "{line}"
            );
        };
        for mark in [DecimalMark::Point, DecimalMark::Comma] {
            check(
                Numbers::new(line.as_bytes(), mark)
                    .map(|(range, _)| range)
                    .collect(),
            );
            for preset in [Mask::Timestamp, Mask::Address, Mask::Duration] {
                let mut ranges = Vec::new();
                preset.find(line.as_bytes(), mark, &mut ranges);
                check(ranges);
            }
        }
    }
}
