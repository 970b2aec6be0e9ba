"""What a user does on the pages."""

from playwright.sync_api import expect

PASTE = """(target, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    target.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def field(page, label):
    return page.get_by_label(label, exact=True).first


def paste(cell, rows):
    cell.evaluate(PASTE, "\r\n".join("\t".join(map(str, row)) for row in rows) + "\r\n")


def block(page, name):
    return page.locator(f'.canvas [data-name="{name}"]').first


def choose(page, name, adding=False):
    block(page, name).locator("text").first.click(modifiers=["Shift"] if adding else [])


def describe(page, name, source, **values):
    """Name the selected element, and give its figure."""
    inspector = page.locator(".inspector")
    field(inspector, "Block name").fill(name)
    field(inspector, "Its figure comes from").select_option(label=source)
    for label, value in values.items():
        control = field(inspector, label.replace("_", " "))
        if control.evaluate("element => element.tagName") == "SELECT":
            control.select_option(label=value)
        else:
            control.fill(str(value))


def finding(page):
    found = page.locator(".finding").first
    expect(found).to_be_visible()
    return found.inner_text().replace("\u00a0", " ")
