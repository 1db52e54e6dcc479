"""A student's first hour, in real JupyterLab."""

import re
import socket
import sys
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import pytest
from playwright.sync_api import expect

from tests.browser.driving import (
    curve,
    lab_environment,
    press,
    run_notebook,
    serving,
    slide_to_the_answer,
    work_an_exercise,
)


def lab(folder):
    command = [sys.executable, "-m", "risktheory", "lab", folder / "my course"]
    return serving(command, folder / "log", lab_environment(folder))


def panel(page, title):
    return page.locator(".jp-NotebookPanel", has=page.locator("h1", has_text=title))


def follow_from_start(page, title):
    page.locator(".lm-DockPanel-tabBar").get_by_text("start.ipynb").click()
    panel(page, "Risk Theory, by Computation").get_by_role("link", name=title).first.click()
    expect(panel(page, title)).to_be_visible()
    run_notebook(page, panel(page, title))
    return panel(page, title)


def open_case_study(page, address):
    page.goto(address)
    exercise = follow_from_start(page, "Danish fire losses").locator(
        "#exercise-return_period_of_a_fire"
    )
    expect(exercise.get_by_role("button", name="Check")).to_be_attached(timeout=180_000)
    exercise.scroll_into_view_if_needed()
    return exercise


def test_a_student_works_the_case_study_and_comes_back(page, tmp_path):
    with lab(tmp_path) as address:
        exercise = open_case_study(page, address)
        notebook = panel(page, "Danish fire losses")
        expect(notebook.locator('[data-mime-type$="stderr"]')).to_have_count(0)

        work_an_exercise(exercise)
        slide_to_the_answer(notebook.locator("#exercise-loading_for_a_capital"))
        press(exercise, "New numbers")
        expect(exercise).to_have_attribute("data-seed", "1")

        figure = notebook.locator(".rt-explorer", has_text="The probability of ruin against")
        before = curve(figure).get_attribute("d")
        figure.get_by_role("slider").first.press("ArrowLeft")
        expect(curve(figure)).not_to_have_attribute("d", before)
        figure.get_by_role("slider").first.press("ArrowLeft")
        expect(figure.locator(".rt-message")).to_contain_text("No capital is enough")
        for key in ("End", "ArrowLeft", "ArrowLeft"):  # to a loading of 20%, fetched ahead by now
            figure.get_by_role("slider").first.press(key)
        expect(figure.locator(".rt-chart .rt-note")).to_contain_text("about 1500 million")

        box = notebook.locator(".jp-RenderedMarkdown div[style]", has_text="Definition 1")
        expect(box).to_have_css("border-left-width", "4px")
        expect(box.locator("mjx-container").first).to_be_attached()
        prose = " ".join(notebook.locator(".jp-RenderedMarkdown").all_text_contents())
        assert not re.search(r":::|\{prf|\{eq|\{cite|\$", prose)

        notebook.get_by_role("link", name="Theorem 3.1.1").click()
        expect(
            panel(page, "3.1 Claim sizes").locator("h2", has_text="From a tail to a price")
        ).to_be_in_viewport()
        page.goto("about:blank")

    with lab(tmp_path) as address:
        exercise = open_case_study(page, address + "&reset")
        expect(exercise.locator(".rt-badge")).to_have_text("solved")
        expect(exercise).to_have_attribute("data-seed", "1")

        section = follow_from_start(page, "Your progress").locator(".rt-section", has_text="Danish")
        expect(section).to_contain_text("2 of 4 solved")
        page.goto("about:blank")


def test_jupyter_wants_its_token_and_listens_on_localhost_only(tmp_path):
    with lab(tmp_path) as address:
        url = urlsplit(address)
        contents = f"http://{url.netloc}/api/contents"
        fetch = build_opener(ProxyHandler({})).open
        assert fetch(f"{contents}?{url.query}").status == 200
        with pytest.raises(HTTPError, match="403"):
            fetch(contents)
        if sys.platform == "linux":
            # A server that listened on every address would answer on this loopback one too.
            with pytest.raises(ConnectionRefusedError):
                socket.create_connection(("127.0.0.2", url.port), timeout=5)
