"""A real upload to the design studio, and a template saved from it."""

from playwright.sync_api import expect


def from_an_uploaded_table_to_a_saved_template(lab):
    rows = "".join(f"{x / 10};{(x / 10) ** 0.5:.6f}\n" for x in range(30, 9, -1))
    table = lab.folder.parent / "Wurzel.csv"
    table.write_text("Öffnung;Wurzel\n" + rows.replace(".", ","), encoding="utf-16")
    canvas = lab.canvas(1)
    studio, caption = lab.widget(canvas), canvas.locator(".caption")
    studio.locator("select").first.select_option("a table")
    with lab.page.expect_file_chooser() as chooser:
        studio.locator(".widget-upload").click()
    chooser.value.set_files(table)
    expect(caption).to_contain_text("21 rows read: y = Wurzel against x = Öffnung")
    with lab.redraws(canvas):
        lab.slider(canvas, "tolerance").press("ArrowRight")
    studio.get_by_role("button", name="Save PDF").click()
    expect(caption).to_contain_text("Saved as")
    assert (lab.folder / "notebooks/my_designs/design_1.pdf").read_bytes().startswith(b"%PDF")
