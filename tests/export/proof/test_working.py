"""Nothing that a person does on the sheet is lost, and nothing is answered unseen."""

import pytest

from proofing import press, saved

pytestmark = pytest.mark.parametrize("address", ["file", "http"], indirect=True)


def remaining(page):
    return page.inner_text("#remaining")


def test_two_tabs_work_on_the_same_answers(opened, part, tmp_path):
    first, second = opened(part), opened()
    press(first, "Enter")
    second.wait_for_selector("#remaining:has-text('2 doubts')", timeout=5000)
    second.click("#language")
    press(second, "n", "x")
    first.wait_for_selector("#remaining:has-text('1 doubt')", timeout=5000)
    first.reload()
    after = saved(first, tmp_path).apply(part)
    assert (after.get("overcharge_delay").needs_review, after.get("overdischarge_delay")) == (False, None)


@pytest.mark.parametrize("button", ["#accept", "#refuse"])
def test_a_double_click_answers_one_doubt(opened, part, button):
    page = opened(part)
    page.dblclick(button)
    assert (remaining(page), page.inner_text("#subject")) == ("2 doubts remain", "Overdischarge delay")
    page.click(button)
    assert remaining(page) == "1 doubt remains"


@pytest.mark.parametrize("key", ["Enter", "x"])
def test_a_key_that_is_held_answers_one_doubt(opened, part, key):
    page = opened(part)
    for _ in range(3):
        page.keyboard.down(key)
    assert remaining(page) == "2 doubts remain"


def test_typing_stays_with_its_row_until_it_is_applied_or_cancelled(opened, part, tmp_path):
    page = opened(part)
    page.fill("[name=typ]", "128")
    page.click(".row.left")
    page.fill("[name=label]", "Standby")
    page.click("#language")
    page.reload()
    assert (page.input_value("[name=typ]"), remaining(page)) == ("128", "3 doubts remain · 2 typed, not applied")
    press(page, "Enter")
    assert saved(page, tmp_path).apply(part).get("overcharge_delay").typ == 0.128
    assert "without what is typed here" in page.inner_text("#message")
    assert page.input_value("[name=label]") == "Standby"
    press(page, "Escape")
    assert (page.input_value("[name=label]"), remaining(page)) == ("Sleep current", "2 doubts remain")


def test_half_typed_pins_stay(opened, part):
    page = opened(part)
    page.click(".row >> nth=-1")
    page.fill("[name=name6]", "EP")
    page.fill("[name=name7]", "TAB")
    page.click(".row.left")
    page.click(".row:has-text('typed, not applied')")
    assert [page.input_value(f"[name=name{n}]") for n in (5, 6, 7)] == ["VSS", "EP", "TAB"]


def test_undo_outlives_a_reload(opened, part):
    page = opened(part)
    press(page, "Enter", "x")
    page.reload()
    press(page, "u")
    assert (remaining(page), page.inner_text("#subject")) == ("2 doubts remain", "Overdischarge delay")
    page.reload()
    press(page, "u", "u")
    assert (remaining(page), page.inner_text("#subject")) == ("3 doubts remain", "Overcharge delay")


def test_a_sheet_opens_in_its_own_language_with_the_answers_so_far(opened, part):
    press(opened(part), "Enter")
    page = opened(part, language="zh")
    assert remaining(page) == "还有 2 处疑问"
    page.click("#language")
    assert remaining(opened(part, language="zh")) == "还有 2 处疑问"


def test_a_browser_that_keeps_nothing_says_so_and_still_saves(opened, part, tmp_path):
    page = opened(part)
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    press(page, "Enter", "Enter")
    assert "keeps nothing" in page.inner_text("#message")
    assert page.evaluate("!dispatchEvent(new Event('beforeunload', {cancelable: true}))")
    assert not any(row.needs_review for row in saved(page, tmp_path).apply(part).parameters)
