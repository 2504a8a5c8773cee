//! What an earlier release stored: `tests/released` holds the shards that it wrote.

use std::fs;
use std::path::Path;

use crate::harness::Desk;

fn desk_with_shards() -> Desk {
    let (desk, released) = (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released"));
    desk.write("grid.toml", fs::read(released.join("grid.toml")).unwrap());
    for shard in ["sweep-shard-1-of-2", "sweep-shard-2-of-2"] {
        fs::create_dir_all(desk.path("out").join(shard)).unwrap();
        for file in fs::read_dir(released.join(shard)).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), desk.path("out").join(shard).join(file.file_name())).unwrap();
        }
    }
    desk
}

#[test]
fn its_shards_merge_with_their_own_figures_and_a_warning() {
    let desk = desk_with_shards();
    let reply = desk.brakesim(&["merge", "out"]);
    assert!(reply.code == 0 && reply.out.contains("SOLVED BY BRAKESIM 0.1.0"), "{reply:?}");
    assert!(reply.out.contains("leading-shoe") && desk.read("out/sweep.html").contains("counts of brakesim 0.1.0"));
    assert_eq!(desk.column("out/sweep.csv", "verdict"), ["fail", "fail", "pass", "pass"]);
    for column in ["peak_lining_c", "judged_c", "front_judged_c"] {
        assert_eq!(desk.column("out/sweep.csv", column), ["229.9348"; 4]);
    }
    assert_eq!(desk.column("out/sweep.csv", "front_peak_rotor_surface_c"), [""; 4]);
}

#[test]
fn its_cases_are_solved_again_and_never_mix_with_todays() {
    let desk = desk_with_shards();
    let solve = |shard| {
        let reply = desk.brakesim(&["sweep", "grid.toml", "--out", "out", "--shard", shard]);
        assert!(
            reply.code == 0 && reply.err.contains("from brakesim 0.1.0, so they are being solved again"),
            "{reply:?}"
        );
    };
    solve("1/2");
    desk.brakesim(&["merge", "out"]).refuses(&["version"]);
    solve("2/2");
    assert_eq!(desk.brakesim(&["merge", "out"]).code, 0);
    // The leading shoe reaches 249 °C.
    assert_eq!(desk.column("out/sweep.csv", "verdict"), ["fail", "fail", "fail", "pass"]);
}
