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

    lab.run_in_new_cell('hl.check("04.1", -12345)')
    expect(outputs.filter(has_text="04.1: not right yet")).to_have_count(1)
    expect(lab.errors).to_have_count(0)


def test_lesson_20_reads_an_uploaded_file(lab, tmp_path):
    rows = (f"15.{month:02}.{year};{month},5" for year in range(1981, 2011) for month in range(1, 13))
    (tmp_path / "my river.csv").write_text("\n".join(["Datum;Abfluss", *rows]))
    lab.open("notebooks/20_your_own_river.ipynb")
    lab.page.evaluate(
        """() => {
            const notebook = jupyterapp.shell.currentWidget.content
            notebook.activeCellIndex = notebook.widgets.findIndex(
                cell => cell.model.sharedModel.source.includes("own_river()")) + 1
        }"""
    )
    lab.command("notebook:run-all-above")
    image = lab.notebook.locator("img.widget-image")
    address = image.get_attribute("src")
    with lab.page.expect_file_chooser() as chooser:
        lab.notebook.get_by_role("button", name="Upload your file").click()
    chooser.value.set_files(tmp_path / "my river.csv")
    expect(image).not_to_have_attribute("src", address)

    lab.run_in_new_cell("print('got', picker.record.name, len(picker.record), picker.record.mean())")
    expect(lab.notebook.get_by_text("got my river.csv 360 7.0")).to_be_visible()
    expect(lab.errors).to_have_count(0)
