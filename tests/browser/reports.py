"""Tries the HTML reports in headless Chromium, at a desktop's width and a phone's.

    pip install playwright
    python tests/browser/reports.py target/debug/brakesim FOLDER

It uses the `chromium` on the PATH, or else Playwright's own. Screenshots and PDFs are left in FOLDER.
"""

import csv
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
MARKUP = "</script><!--<img src=x onerror=alert(1)>&amp;"
AXLE = "<u>a</u>&lt;"
WIDTHS = {"phone": 375, "desktop": 1100}
# Returns what a reader would find wrong. A canvas that is drawn at twice its width has text of the size asked for.
LAYOUT_FAULTS = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const box = (each) => each.getBoundingClientRect();
  const width = document.documentElement.clientWidth;
  const hidden = (cell) => box(cell).right > box(cell.closest(".wide")).right + 1;
  const scrolls = (table) => table.parentNode.scrollWidth > table.parentNode.clientWidth + 1;
  const faults = {
    "the page scrolls sideways": document.documentElement.scrollWidth > width,
    "a verdict or a margin is out of sight": all("#cases td:is(:nth-child(2), :nth-child(3))").some(hidden),
    "a criterion's outcome is out of sight": all("td").some((td) => /^(pass|FAIL)$/.test(td.innerText) && hidden(td)),
    "a case takes more than a line": all("#cases tbody tr").some((row) => box(row).height > 30),
    "the map's text is scaled": all("#map").some((map) => Math.abs(map.width / 2 - map.clientWidth) > 1),
    "a narrow table scrolls": all("table").some((table) => table.rows[1]?.cells.length <= 3 && scrolls(table)),
    "a chart is squeezed": all(".u-over").some((chart) => box(chart).width < 0.55 * Math.min(width, 1000)),
    "text is too small": all("td, th, p").some((each) => parseFloat(getComputedStyle(each).fontSize) < 12),
  };
  return Object.keys(faults).filter((fault) => faults[fault]);
}"""


@dataclass
class Desk:
    program: Path
    folder: Path
    browser: Browser

    def brakesim(self, *words: str, inside: str = "") -> str:
        done = subprocess.run(
            [self.program, *words], cwd=self.folder / inside, capture_output=True, encoding="utf-8", check=False
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text, encoding="utf-8")

    def rows(self, name: str) -> list[dict[str, str]]:
        with (self.folder / name / "sweep.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    @contextmanager
    def report(self, name: str, command: str, *words: str) -> Iterator[Page]:
        """Opens a command's report, which must raise no error, fetch nothing and agree with the terminal."""
        printed = self.brakesim(command, *words, "--out", name)
        address = (self.folder / name / ("report.html" if command == "run" else "sweep.html")).as_uri()
        page = self.browser.new_page()
        faults: list[str] = []
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: faults.append(dialog.message))
        page.on("request", lambda request: None if request.url == address else faults.append(request.url))
        page.goto(address)
        assert printed.startswith(page.inner_text("#verdict"))
        for device, width in WIDTHS.items():
            page.set_viewport_size({"width": width, "height": 900})
            page.reload()
            page.screenshot(path=self.folder / f"{name}-{device}.png", full_page=True)
            faults += [f"{fault} on a {device}" for fault in page.evaluate(LAYOUT_FAULTS)]
        page.pdf(path=self.folder / f"{name}.pdf", format="A4")
        yield page
        assert page.locator("img, u").count() == 0
        assert not faults, faults
        page.close()
        print(f"{name}: ok")

    def rerun(self, name: str, page: Page) -> None:
        """The page's command gives the chosen case's row of sweep.csv."""
        row = self.rows(name)[int(page.inner_text("#chosen").split(":")[0].split()[1])]
        printed = self.brakesim(*shlex.split(page.inner_text("#command"))[1:], inside=name)
        assert printed.startswith(row["verdict"].upper()) and f"{float(row['peak_lining_c']):.1f}" in printed


def drag(page: Page, selector: str) -> None:
    target = page.locator(selector).first
    target.scroll_into_view_if_needed()
    box = target.bounding_box()
    assert box
    page.mouse.move(box["x"] + 0.3 * box["width"], box["y"] + 0.3 * box["height"])
    page.mouse.down()
    page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + 0.6 * box["height"], steps=4)
    page.mouse.up()


def runs(desk: Desk) -> None:
    with desk.report("van", "run", str(ROOT / "scenarios/van.toml")) as page:
        spans = "[...plots].slice(0, 2).map((each) => each.scales.x.max - each.scales.x.min)"
        whole = page.evaluate(spans)[0]
        drag(page, ".u-over")
        first, second = page.evaluate(spans)
        assert first == second and 0.25 < first / whole < 0.35
        page.locator(".u-over").first.hover()
        page.wait_for_function("() => document.querySelectorAll('.u-value')[1].textContent > 20")
        page.locator(".u-over").first.dblclick()
        assert page.evaluate(spans) == [whole, whole]
    flywheel = [str(ROOT / "scenarios/machines/flywheel.toml"), "--set", "cycle.repeat=2"]
    with desk.report("flywheel", "run", *flywheel, "--units", "us") as page:
        assert "Speed (rpm)" in page.inner_text(".lines") and "°C" not in page.inner_text("body")
    with desk.report("one-stop", "run", str(ROOT / "tests/cases/plain.toml")) as page:
        assert page.evaluate("[...plots].every((each) => each.data[0].length > 2)")
    with desk.report("procedure", "run", str(ROOT / "scenarios/fmvss135.toml")) as page:
        assert "Criteria" in page.inner_text("body")
    axles = [plain().split("[axles.front]")[1].split("[cycle]")[0].replace("front", f"bogie_{i}") for i in range(11)]
    desk.write("many.toml", plain() + "".join(f"\n[axles.bogie_{i}]{axle}" for i, axle in enumerate(axles)))
    with desk.report("many", "run", "many.toml", "--set", "axles.*.share=0.0833") as page:
        last = page.locator("th", has_text="bogie_10").first.bounding_box()
        assert last and last["x"] + last["width"] < WIDTHS["desktop"]
    desk.write("markup.toml", f"name = '{MARKUP}'\n" + plain().replace("axles.front", f"axles.'{AXLE}'"))
    with desk.report("markup", "run", "markup.toml") as page:
        assert page.inner_text("h1") == page.title() == MARKUP and AXLE in page.inner_text(".lines")


def plain() -> str:
    return (ROOT / "tests/cases/plain.toml").read_text(encoding="utf-8")


def sweeps(desk: Desk) -> None:
    def swept(name: str, keys: str) -> list[str]:
        desk.write(f"{name}.toml", f"{plain()}\n[sweep]\n{keys}")
        return [name, "sweep", f"{name}.toml", "--set", "axles.front.lining.material=moulded-organic"]

    grid = """pareto = ['highest vehicle.mass', 'lowest axles.front.rotor.mass']
        'vehicle.mass' = { from = '400 kg', to = '1600 kg', count = 13 }
        'cycle.start_speed' = { from = '15 m/s', to = '35 m/s', count = 9 }
        'axles.front.rotor.mass' = ['6 kg', '8 kg']"""
    with desk.report(*swept("grid", grid)) as page:
        assert page.locator("h2:text('Pareto front') ~ .wide").first.locator("tbody tr").count() > 0
        desk.rerun("grid", page)
        page.locator("#filters input").first.fill("600")
        page.select_option("#show", label="that pass")
        rows = [row for row in desk.rows("grid") if row["verdict"] == "pass" and float(row["vehicle.mass_kg"]) >= 600]
        assert rows and page.inner_text("#count").startswith(f"{len(rows)} of 234 ")
        page.click("#reset")
        page.select_option("#up", "2")
        drag(page, "#map")
        assert not page.inner_text("#count").startswith("234 ")
        page.locator("#map").click()
        assert page.inner_text("#readout") == page.inner_text("#chosen")
        desk.rerun("grid", page)
        page.click("#copy")
        assert page.inner_text("#copy") == "Copied"
    sizing = """best = 'lowest rotor_mass'
        duties = ['vehicle.mass']
        'vehicle.mass' = ['300 kg', '600 kg']
        'axles.front.rotor.mass' = { from = '2 kg', to = '12 kg', count = 6 }
        'cycle.start_speed' = { from = '15 m/s', to = '35 m/s', count = 5 }
        'environment.temperature' = ['0 degC', '40 degC']"""
    with desk.report(*swept("sizing", sizing)) as page:
        with (desk.folder / "sizing/sweep-designs.csv").open(encoding="utf-8-sig", newline="") as file:
            designs = list(csv.DictReader(file))
        # Each cell is the laden duty of its design in cold air.
        cold = sorted(int(row["case"]) for row in designs if row["environment.temperature_c"] == "0")
        assert sorted(page.evaluate("[...map.cells].map((row) => number[row])")) == cold
        assert page.inner_text("#verdict") == "BEST" and "best of its designs" in page.inner_text("#rule")
        assert desk.brakesim(*shlex.split(page.inner_text("pre"))[1:], inside="sizing").startswith("PASS")
    samples = """samples = 400
        'vehicle.mass' = { distribution = 'normal', mean = '700 kg', sd = '100 kg' }
        'cycle.start_speed' = { distribution = 'uniform', from = '20 m/s', to = '35 m/s' }"""
    with desk.report(*swept("samples", samples)) as page:
        assert "probability of failing" in page.inner_text("body")
        desk.rerun("samples", page)
    desk.write("loads.csv", f"name,vehicle.mass (kg)\nEmpty,500\n{MARKUP},1500\nBob's $5 load,1900\n")
    shutil.copy(ROOT / "scenarios/materials/our-iron.toml", desk.folder)
    table = "cases = 'loads.csv'\n'axles.front.rotor.material' = ['grey-iron', 'our-iron.toml']"
    with desk.report(*swept("table", table)) as page:
        page.locator("#filters select").last.select_option(label="our-iron.toml")
        desk.rerun("table", page)
        page.locator("#filters select").first.select_option(label=MARKUP)
        assert page.inner_text("#count").startswith("1 of 6 ")
        desk.rerun("table", page)


def main() -> None:
    program, folder = (Path(word).resolve() for word in sys.argv[1:])
    folder.mkdir(parents=True, exist_ok=True)
    with sync_playwright() as playwright:
        desk = Desk(program, folder, playwright.chromium.launch(executable_path=shutil.which("chromium")))
        runs(desk)
        sweeps(desk)


if __name__ == "__main__":
    main()
