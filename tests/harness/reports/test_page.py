"""The page, in a real browser, and the terminal beside it."""

import json
import os
from pathlib import Path

import pytest
from browser import BROWSERS, find_browser, launched

from support import ROOT, invoke

pytestmark = pytest.mark.xdist_group("page")

HOSTILE = "<img src=x onerror=alert(1)></script></style>&amp;\x1b[2J\u202e"
SUBJECTS = f"""
def high(stream, *, seed):
    return 30 + seed % 7
def noisy(stream, *, seed):
    return 120 * (3 + seed % 100 / 50)
def rude(stream):
    raise ValueError({HOSTILE + "x" * 300!r})
"""
RUNS = {
    "verify": ["--only=one-pass/clique(400)", "--only=exact/file:", "--graph=<b>&.txt"],
    "audit": ["Lemma 4.2", "Remark 4.4", str(ROOT / "examples/claims.py")],
    "check": ["--only=mean/cliques"],
    "compare": ["high", "noisy", "--trials=300"],
    "mutants": ["--only=ignored-seed", "--only=hidden-extra-pass"],
}


@pytest.fixture(scope="module")
def browser():
    if not find_browser() and not os.environ.get("CI"):
        pytest.skip(f"there is no browser: none of {', '.join(BROWSERS)} is on PATH")
    with launched() as browser:
        yield browser


@pytest.fixture
def opened(browser):
    """Runs a command, and opens its page offline at a phone's width."""
    context = browser.new_context(viewport={"width": 360, "height": 740}, offline=True)
    page, events = context.new_page(), []
    for name in ("request", "dialog", "pageerror", "console"):
        page.on(name, lambda event: events.append(event))

    def opened(command):
        Path("mine.py").write_text(SUBJECTS)
        Path("<b>&.txt").write_text("1 2\n2 3\n1 3\n")
        Path("trispec.toml").write_text(
            "".join(
                f'[subjects.{name}]\nfunction = "mine.py:{name}"\ncontract = "unbiased"\n'
                "max_edges = 45\n"
                for name in ("high", "rude", "noisy")
            )
        )
        done = invoke(command, *RUNS[command], "--workers=1", "--html=a.html", "--json=a.json")
        document = json.loads(Path("a.json").read_text())
        page.goto(Path("a.html").resolve().as_uri())
        assert page.inner_text("h1") == document["summary"]["verdict"]
        assert page.inner_text("#repeat") == document["repeat"]
        assert "False-alarm budget: 1e-06" in page.inner_text("header")
        assert dead_links(page) == []
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        assert not scrolls_sideways(page)
        assert [event.url for event in events] == [page.url]
        return page, document, done

    yield opened
    context.close()


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")


def dead_links(page):
    targets = page.evaluate("[...document.querySelectorAll('a')].map(a => a.getAttribute('href'))")
    return [each for each in targets if not page.locator(each).count()]


def test_the_checks_of_a_page_can_fail(browser):
    page = browser.new_page(viewport={"width": 360, "height": 740})
    page.set_content('<a href="#nowhere" style="display: block; width: 999px">link</a>')
    assert (scrolls_sideways(page), dead_links(page)) == (True, ["#nowhere"])


def test_verify(opened):
    page, document, _ = opened("verify")
    [result] = [x for x in document["results"] if x["id"] == "one-pass/clique(400)/accuracy"]
    spread, evidence = result["spread"], result["evidence"]
    assert sum(spread["counts"]) + spread["beyond"] + spread["no_answer"] == result["trials"]
    assert (spread["band"], evidence["trials"][-1]) == ([0.75, 1.25], result["trials"])
    assert evidence["values"][-1] <= evidence["pass_at"] < 0
    card = page.locator(".card", has_text=result["id"])
    band, bars = (card.locator(each).bounding_box() for each in (".band", ".bars"))
    assert band["x"] < bars["x"] + bars["width"] / 2 < band["x"] + band["width"]
    assert card.locator(".trail").is_visible()
    assert f"{result['stored_fraction']:.0%}" in card.inner_text()
    assert "exit: first pass" in card.inner_text()
    assert page.inner_text("#graphs code") == "<b>&.txt"


def test_audit(opened):
    page, document, _ = opened("audit")
    labels = [each.split() for each in page.locator(".node").all_text_contents()]
    assert [each[-1] for each in labels] == [each["status"] for each in document["statements"]]
    page.locator(".node", has_text="Remark 4.4").click()
    assert "two-sided-becomes-one-sided" in page.inner_text(":target")

    page.set_viewport_size({"width": 1200, "height": 800})
    parts = page.locator(".triptych", has_text="=1+4·ε").first.locator("> div").all()
    boxes = [each.bounding_box() for each in parts]
    assert len({box["y"] for box in boxes}) == 1 < len({box["x"] for box in boxes}) == 3
    printed, repaired = (each.locator(".claim").text_content() for each in parts[::2])
    assert (printed, repaired) == ("(1+ε)·(1+2·ε)=1+4·ε", "(1+ε)·(1+2·ε)≤1+4·ε")
    top, bottom = (page.locator("mfrac").first.locator("> *").nth(k).bounding_box() for k in (0, 1))
    assert top["y"] + top["height"] <= bottom["y"] + 1


def test_check_puts_failures_first_and_keeps_a_subjects_words_text(opened):
    page, document, done = opened("check")
    assert page.locator("main > section").first.get_attribute("id") == "failures"
    assert HOSTILE.replace("\x1b", r"\x1b").replace("\u202e", r"\u202e") in page.inner_text("main")
    assert page.locator("img, script").count() == 0
    assert document["results"][0]["evidence"]["values"][-1] >= 1
    assert document["results"][0]["repeat"] in page.inner_text("#failures")
    assert "\nNext: mend the subject" in done.stdout


def test_compare(opened):
    page, _, done = opened("compare")
    card = page.locator("#comparison .card").first
    old, new = (each.bounding_box()["width"] for each in card.locator(".meter span").all())
    assert (old < new, card.locator("h3").inner_text()) == (True, "error worse")
    assert done.exit_code == 1


def test_mutants(opened):
    page, document, _ = opened("mutants")
    for result in document["results"]:
        assert result["caught_by"] in page.locator("li", has_text=result["subject"]).inner_text()
