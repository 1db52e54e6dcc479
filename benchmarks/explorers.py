"""Slider to picture in Chromium, for every explorer, on the built site and in JupyterLab.

From the checkout, after `python run.py build`: .venv/bin/python -m benchmarks.explorers [TOPIC ...]

Each slider is stepped through all its positions by arrow key, from the opening setting. The clock
runs in the page, from the key to the end of the first frame painted after the chart has changed.
"""

import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Locator, Page, expect, sync_playwright

from risktheory.course.content import pages
from risktheory.course.publish.site import DEFAULT_SITE
from tests.browser.driving import find_browser, lab_environment, run_notebook, serving

STOPWATCH = """figure => {
  window.lap = new Promise(resolve => {
    let start;
    window.addEventListener("keydown", () => {
      start = performance.now();
      setTimeout(() => resolve(null), 3000);  // two settings can give the same picture
    }, {once: true, capture: true});
    const observer = new MutationObserver(() => {
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(figure.querySelector(".rt-canvas"), {childList: true});
  });
}"""


def laps(page: Page, figure: Locator, sliders: list[tuple[int, int]]) -> list[float]:
    """`sliders` holds the opening and the last position of each."""
    figure.scroll_into_view_if_needed()
    page.wait_for_timeout(500)
    times = []
    for handle, (start, last) in zip(figure.get_by_role("slider").all(), sliders, strict=True):
        moves = ["ArrowLeft"] * start + ["ArrowRight"] * last + ["ArrowLeft"] * (last - start)
        for number, key in enumerate(moves):
            figure.evaluate(STOPWATCH)
            handle.press(key)
            lap = page.evaluate("window.lap")
            # The kernel remembers frames, so only a first visit counts.
            if lap is not None and (number < start or 2 * start <= number < start + last):
                times.append(lap)
    return times


def summary(times: list[float]) -> str:
    return f"{statistics.median(times):.0f} / {max(times):.0f}"


def main(topics: list[str]) -> None:
    expect.set_options(timeout=60_000)
    home = Path(tempfile.mkdtemp())
    command = [sys.executable, "-m", "risktheory", "lab", home / "course"]
    print("| Page | Explorer | kB | Site, median / worst ms | JupyterLab, median / worst ms |")
    print("| --- " * 5 + "|")
    with (
        sync_playwright() as playwright,
        serving(command, home / "log", lab_environment(home)) as lab,
    ):
        browser = playwright.chromium.launch(executable_path=find_browser())
        origin, token = lab.split("/lab")[0], lab.split("?")[1]
        for entry in pages():
            if topics and entry.topic not in topics:
                continue
            page = browser.new_page()
            page.goto((DEFAULT_SITE / f"{entry.name}.html").resolve().as_uri())
            page.evaluate("MathJax.startup.promise")
            rows = []
            for figure in page.locator(".rt-figure:has(input)").all():
                sliders = figure.locator("input").evaluate_all(
                    "s => s.map(i => [+i.value, +i.max])"
                )
                size = len((figure.locator("script").text_content() or "").encode()) // 1000
                rows.append((sliders, size, summary(laps(page, figure, sliders))))
            if rows:
                page.goto(f"{origin}/lab/tree/{entry.notebook}?{token}&reset")
                run_notebook(page, page.locator(".jp-NotebookPanel"))
                figures = page.locator(".rt-explorer:has(.widget-slider):has(.rt-canvas)")
                expect(figures).to_have_count(len(rows), timeout=120_000)
                expect(page.get_by_text("[*]:")).to_have_count(0, timeout=120_000)
                page.wait_for_timeout(2000)
                for index, (sliders, size, site) in enumerate(rows):
                    in_lab = summary(laps(page, figures.nth(index), sliders))
                    print(
                        f"| {entry.title} | {index + 1} | {size} | {site} | {in_lab} |", flush=True
                    )
            page.close()


if __name__ == "__main__":
    main(sys.argv[1:])
