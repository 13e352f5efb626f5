import nbformat
from playwright.sync_api import expect

from hydrolessons.course._lab import FIRST_LESSON

NAME = "04_fisher_g_test.ipynb"


def test_jupyterlab_opens_on_the_first_lesson(lab):
    lab.page.goto(f"{lab.server.url}?token={lab.server.token}")
    lab.wait_for_kernel()
    assert lab.page.evaluate("jupyterapp.shell.currentWidget.context.path") == FIRST_LESSON


def test_a_lesson_opens_runs_answers_its_slider_and_reopens(lab):
    name = f"notebooks/{NAME}"
    lab.trust(name)
    lab.open(name)
    assert lab.page.evaluate("[...jupyterapp.shell.currentWidget.model.cells].some(cell => cell.trusted)")
    expect(lab.notebook.locator(".jp-RenderedImage img").first).to_be_visible()
    expect(lab.errors).to_have_count(0)

    lab.run_all()
    widget = lab.notebook.locator(".jp-OutputArea-output:has(.noUi-handle)").first
    image = widget.locator("img.widget-image")
    expect(image).to_have_count(1)
    before = image.screenshot()
    address = image.get_attribute("src")
    widget.locator(".noUi-handle").first.press("ArrowRight")
    expect(image).not_to_have_attribute("src", address)
    expect(image).to_have_count(1)
    assert image.screenshot() != before
    expect(lab.errors).to_have_count(0)

    lab.command("docmanager:save")
    assert nbformat.read(lab.server.folder / name, 4).metadata.widgets
    lab.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    lab.open(name)
    expect(image).to_be_visible()
    expect(lab.errors).to_have_count(0)


def test_a_check_answers(lab):
    lab.open(f"exercises/{NAME}")
    lab.run_all()
    outputs = lab.notebook.locator(".jp-OutputArea-output")
    expect(outputs.filter(has_text="04.1: not attempted yet")).to_have_count(1)

    lab.command("notebook:insert-cell-below")
    lab.command("notebook:change-cell-to-code")
    lab.notebook.locator(".jp-Cell.jp-mod-active .cm-content").fill('hl.check("04.1", -12345)')
    lab.page.keyboard.press("Shift+Enter")
    expect(outputs.filter(has_text="04.1: not right yet")).to_have_count(1)
    expect(lab.errors).to_have_count(0)
