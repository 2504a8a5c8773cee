//! The HTML reports as files. `tests/browser` tries them in a browser.

use crate::harness::Desk;

const GRID: &str = "extends = 'plain.toml'\n[sweep]\n'vehicle.mass' = ['900 kg', '1000 kg', '1100 kg', '1200 kg']\n";

#[test]
fn a_run_opens_with_the_terminals_verdict_and_keeps_markup_as_text() {
    let desk = Desk::new();
    let reply = desk.brakesim(&["run", "plain.toml", "--out", "out", "--units", "us", "--set", "name=</script><b>x"]);
    let (page, word) = (desk.read("out/report.html"), reply.out.split(' ').next().unwrap());
    assert!(page.contains(&format!("<p id=\"verdict\">{word}</p><h1>&lt;/script&gt;&lt;b&gt;x</h1>")));
    assert!(!page.contains("<b>x") && !page.contains("(°C)"));
    for part in ["Temperature (°F)", "<td>default</td>", "Leon Sorokin", env!("CARGO_PKG_VERSION")] {
        assert!(page.contains(part), "{part}");
    }
}

#[test]
fn a_merged_sweep_has_the_same_page_as_an_unbroken_one() {
    let desk = Desk::new();
    desk.write("grid.toml", GRID);
    for line in [
        "sweep grid.toml --out whole",
        "sweep grid.toml --out parts --shard 1/2",
        "sweep grid.toml --out parts --shard 2/2",
        "merge parts",
    ] {
        let reply = desk.brakesim(&line.split(' ').collect::<Vec<_>>());
        assert_eq!(reply.code, 0, "{reply:?}");
    }
    let page = desk.read("whole/sweep.html");
    assert!(page.contains("of 4 cases pass") && page == desk.read("parts/sweep.html"));
}
