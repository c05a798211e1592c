"""Reviewing a change: the proof of what differs, and the studio's list of it."""

import subprocess
from pathlib import Path

import ufoLib2
from common import TESTDATA, Case, glyphfair
from looks import is_legible
from playwright.sync_api import Page, expect
from proofs import open_proof

from studio import sample, studio


def branch(scratch: Path) -> Path:
    """A family whose bold o has a kink that `main` lacks. Its oacute is made of that o."""
    family = sample(scratch, "family")
    for line in ("init -q -b main", "add -A", "commit -qm first"):
        subprocess.run(["git", "-c", "user.name=test", "-c", "user.email=test@example.org", *line.split()], cwd=scratch, check=True)
    font = ufoLib2.Font.open(family / "Bold.ufo")
    font["o"][0][3].x += 15
    font.save()
    return family / "Sample.designspace"


def a_review_opens_on_the_master_that_changed(page: Page, scratch: Path) -> None:
    open_proof(page, branch(scratch), scratch, "--since", "main")
    expect(page.locator(".card strong")).to_have_text(["o", "oacute"])
    expect(page.locator("#grid h2:visible")).to_have_text(["Changed: 1", "Changed through a component: 1"])
    card = page.locator(".card").first
    expect(card.locator("button")).to_contain_text("Bold · moved")
    expect(card.locator(".gained").first).to_contain_text("Gained")
    expect(card.locator("figure.after .ring.news")).to_have_count(1)
    for card in page.locator(".card").all():
        old, new = (shape.get_attribute("d") for shape in card.locator(".black").all())
        assert old != new and [card.locator(f"path.{ink}").get_attribute("d") for ink in ("went", "came")] == [old, new]
    is_legible(page)
    page.select_option("#master", "Light")
    assert len({shape.get_attribute("d") for shape in page.locator(".card").first.locator(".black").all()}) == 1


def a_review_without_a_change_says_so(page: Page, scratch: Path) -> None:
    glyphfair("proof", TESTDATA / "Sample.ufo", TESTDATA / "Sample.ufo", "-o", scratch / "proof.html")
    page.goto((scratch / "proof.html").as_uri())
    expect(page.locator("#subtitle")).to_contain_text("No glyph has changed")
    expect(page.locator(".card")).to_have_count(0)


def the_studio_lists_only_what_changed(page: Page, scratch: Path) -> None:
    with studio(page, branch(scratch), "--since", "main"):
        expect(page.locator("#glyphs span")).to_have_text(["o", "oacute"])


def a_search_for_an_accented_letter_leads_to_its_base(page: Page, scratch: Path) -> None:
    family = branch(scratch)
    open_proof(page, family, scratch)
    for query in ("ó", "o\u0301", "oacute", "ö"):
        page.fill("#search", query)
        expect(page.locator(".card strong")).to_have_text(["o"])
    with studio(page, family):
        for query, names in [("o\u0301", ["oacute", "o", "acute"]), ("ö", ["o"])]:
            page.fill("#search", query)
            expect(page.locator("#glyphs span")).to_have_text(names)


def a_proof_of_tidying_marks_the_nodes_that_come_and_go(page: Page, scratch: Path) -> None:
    open_proof(page, TESTDATA / "Points.ufo", scratch, "--tidy")
    for query, sign in [("missing", "figure.after .added"), ("needless", "figure.before .removed")]:
        page.fill("#search", query)
        expect(page.locator(sign).first).to_be_visible()


def masters_that_do_not_match_are_drawn_halfway(page: Page, scratch: Path) -> None:
    family = branch(scratch)
    font = ufoLib2.Font.open(family.with_name("Bold.ufo"))
    font["o"].contours.reverse()
    font.save()
    open_proof(page, family, scratch, "--select", "masters")
    expect(page.locator(".card button").first).to_contain_text("between")
    with studio(page, family, "--select", "masters"):
        expect(page.locator("#canvas .halfway")).to_be_visible()


CASES: list[Case] = [
    a_review_opens_on_the_master_that_changed,
    a_review_without_a_change_says_so,
    the_studio_lists_only_what_changed,
    a_search_for_an_accented_letter_leads_to_its_base,
    a_proof_of_tidying_marks_the_nodes_that_come_and_go,
    masters_that_do_not_match_are_drawn_halfway,
]
