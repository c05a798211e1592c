"""Work and results that cross from one process to another."""

import copy
import dataclasses
import json
import multiprocessing
import pickle

import glyphfair
import pytest
import ufoLib2
from conftest import TESTDATA

INHERITED = []


def smoothed_bytes():
    document = glyphfair.Document.open(TESTDATA / "Sample.ufo")
    document.check()
    document.apply(document.smooth())
    return document.to_bytes(), glyphfair.tidy_font(TESTDATA / "Points.ufo")


def inherited_changes():
    return INHERITED[0].smooth()


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="this system cannot fork")
def test_a_forked_worker_does_what_its_parent_did():
    INHERITED.append(glyphfair.Document.open(TESTDATA / "Sample.otf"))
    expected = [smoothed_bytes(), inherited_changes()]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        # The limit only turns a hang into a failure.
        assert [pool.apply_async(work).get(300) for work in (smoothed_bytes, inherited_changes)] == expected


@pytest.mark.parametrize("work", [glyphfair.smooth_glyph, glyphfair.tidy_glyph])
def test_a_report_is_plain_data(work):
    report = work(ufoLib2.Font.open(TESTDATA / "Sample.ufo")["o"], 1000, max_shift=2)
    assert report.moved and report.left
    assert pickle.loads(pickle.dumps(report)) == report == copy.deepcopy(report)
    plain = json.loads(json.dumps(dataclasses.asdict(report)))
    assert plain.keys() == {field.name for field in dataclasses.fields(glyphfair.Report)}
    assert plain["moved"][0]["after"] == list(report.moved[0].after)


def test_a_change_that_was_pickled_cannot_be_applied_and_a_copy_can():
    document = glyphfair.Document.open(TESTDATA / "Sample.ufo")
    change = document["o"].smooth()
    with pytest.raises(glyphfair.RefusedError, match="only a report"):
        document.apply(pickle.loads(pickle.dumps(change)))
    document.apply(copy.copy(change))
    assert document.unsaved == ["o"]


def test_an_error_keeps_its_file(tmp_path):
    with pytest.raises(glyphfair.FileError) as raised:
        glyphfair.Document.open(tmp_path / "missing.ufo")
    assert pickle.loads(pickle.dumps(raised.value)).path == tmp_path / "missing.ufo"
