//! No reader panics, or takes memory out of proportion, however its file is damaged.

use std::path::Path;
use std::process::Command;

use peak_alloc::PeakAlloc;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::*;

#[global_allocator]
static MEMORY: PeakAlloc = PeakAlloc;

const GPX: &str = "<g:gpx><rte><rtept lat='1' lon='2'><ele><![CDATA[3]]></ele><time>2024-01-01T10:00:00Z</time>\
    <extensions><x:rpt lat='1.1' lon='2'/><x:speed>&#52;</x:speed></extensions></rtept></rte></g:gpx>";
const SCRAPS: [&[u8]; 16] = [
    b"",
    b"\0",
    b"\0\0\0\0\0\0\0\0",
    b"\xff",
    b"\xff\xff\xff\x7f",
    b"\xff\xff\xff\xff\xff\xff\xff\xff",
    b"\x40",
    b"\x01",
    b"\n",
    b" ",
    b",",
    b"<",
    b"-",
    b"e308",
    b"nan",
    b"\xc3\xa9",
];

/// The peak of the heap is the whole process's, so the cases run in one of their own.
#[test]
fn mangled_logs_end_soundly() {
    let alone = ["--ignored", "--exact", "input::table::format::tests::mangle_logs"];
    let output = Command::new(std::env::current_exe().unwrap()).args(alone).output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && said.contains("1 passed"), "{said}");
}

#[test]
#[ignore = "mangled_logs_end_soundly runs it alone"]
fn mangle_logs() {
    let paths = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files")).unwrap();
    let paths = paths.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some());
    for log in paths.map(|path| std::fs::read(path).unwrap()).chain([GPX.into()]) {
        let scrap = prop_oneof![select(&SCRAPS[..]).prop_map(Vec::from), any::<u8>().prop_map(|byte| vec![byte])];
        // Binary files have their layout at one end or the other.
        let edits =
            prop::collection::vec((any::<Index>(), select(&[200, 2200, usize::MAX][..]), any::<bool>(), scrap), 1..4);
        let config = Config { cases: 400, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() };
        let result = TestRunner::new(config).run(&edits, |edits| {
            let mut bytes = log.clone();
            for (at, reach, from_end, scrap) in edits {
                let at = at.index(reach.min(bytes.len()));
                let at = if from_end { bytes.len() - 1 - at } else { at };
                let end = if scrap.is_empty() { bytes.len() } else { bytes.len().min(at + scrap.len()) };
                bytes.splice(at.max(usize::from(scrap.is_empty()))..end, scrap);
            }
            let (most, before) = (1_000_000 + 200 * bytes.len(), MEMORY.current_usage());
            MEMORY.reset_peak_usage();
            read_all(bytes)?;
            prop_assert!(MEMORY.peak_usage().saturating_sub(before) < most);
            Ok(())
        });
        result.unwrap();
    }
}

fn read_all(bytes: Vec<u8>) -> Result<(), TestCaseError> {
    match parse("log", bytes, &Request { sheet: None, sheet_option: "", is_name: &|_| false }) {
        Ok(table) => {
            for column in table.listing().iter().filter_map(|channel| Some(channel.column? - 1)) {
                let values = table.numbers(column).map_or(Vec::new(), |numbers| numbers.values);
                prop_assert!(values.iter().flatten().all(|value| value.is_finite()));
                // A number and its text agree.
                for (row, value) in values.iter().enumerate().step_by(97).filter(|_| table.format.is_some()) {
                    prop_assert_eq!(*value, table.cell(row, column).parse().ok());
                }
            }
        }
        Err(error) => prop_assert!(error.to_string().contains("fix: "), "{error}"),
    }
    Ok(())
}
