"""A user with only a mouse to move about, or only a keyboard, whose actions are counted."""

import pytest

from tests.support.accessibility import serious_violations

_WAY = """target => target === document.activeElement ? null
    : target.compareDocumentPosition(document.activeElement) === Node.DOCUMENT_POSITION_FOLLOWING ? "Shift+Tab" : "Tab"
"""
_DROPPED = """files => {
    const dropped = new DataTransfer();
    for (const [name, text] of Object.entries(files)) dropped.items.add(new File([text], name));
    return dropped;
}"""


class Mouse:
    """An action is a click, a choice from a list, the filling of a field, a paste or a drop."""

    def __init__(self, page):
        self.page, self.actions = page, 0

    def _reach(self, target):
        self.actions += 1

    def use(self, target):
        self._reach(target)
        target.click()

    def press(self, name, role="button", within=None):
        self.use((within or self.page).get_by_role(role, name=name, exact=True))

    def follow(self, name):
        self.press(name, "link")

    def agree(self, action):
        self.press(action, within=self.page.get_by_role("alertdialog"))

    def write(self, target, text):
        self._reach(target)
        target.fill(str(text))

    def choose(self, target, label):
        self._reach(target)
        target.select_option(label=label)

    def paste(self, target, rows):
        """Two actions: going to the cell, and pasting there what was copied from a spreadsheet."""
        self._reach(target)
        target.focus()
        self.actions += 1
        self.page.context.grant_permissions(["clipboard-write"])
        text = "".join("\t".join(map(str, row)) + "\r\n" for row in rows)
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("ControlOrMeta+V")

    def give(self, target, files):
        self._reach(target)
        target.wait_for()
        target.dispatch_event("drop", {"dataTransfer": self.page.evaluate_handle(_DROPPED, files)})

    def sign_in(self, lab):
        self.press("Sign in", within=self.page.get_by_role("banner"))
        self.write(self.page.locator("#sign-in").get_by_label("Key"), lab.key)
        self.press("Sign in", within=self.page.locator("#sign-in"))
        self.page.locator("#sign-in").wait_for(state="hidden")


class Keyboard(Mouse):
    """Gets to each control with the Tab key, which counts as part of the action, as moving the mouse does."""

    def _reach(self, target):
        super()._reach(target)
        target.wait_for()
        element = target.element_handle()
        for _ in range(150):
            if not (key := element.evaluate(_WAY)):
                return
            self.page.keyboard.press(key)
        raise AssertionError(f"The Tab key does not reach {target}.")

    def use(self, target):
        self._reach(target)
        self.page.keyboard.press("Space" if target.get_attribute("type") in ("checkbox", "file") else "Enter")

    def write(self, target, text):
        self._reach(target)
        self.page.keyboard.press("ControlOrMeta+A")
        self.page.keyboard.insert_text(str(text))

    def choose(self, target, label):
        target.locator("option", has_text=label).first.wait_for(state="attached")
        self._reach(target)
        self.page.keyboard.type(label)

    def give(self, target, files):
        with self.page.expect_file_chooser() as chooser:
            self.use(target)
        chooser.value.set_files(
            [{"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in files.items()]
        )


either_hand = pytest.mark.parametrize("hands", [Mouse, Keyboard])


def field(page, name):
    return page.locator(f"[name='{name}']")


def error_at(page, name):
    return page.locator(f".field:has([name='{name}']) .error")


def flat(value, path):
    if not isinstance(value, dict | list):
        return {path: value}
    members = value.items() if isinstance(value, dict) else enumerate(value)
    return {inner: leaf for name, member in members for inner, leaf in flat(member, f"{path}.{name}").items()}


def enter(page, fields):
    for name, value in fields.items():
        control = field(page, name)
        (control.select_option if control.evaluate("e => e.tagName") == "SELECT" else control.fill)(str(value))


def warns_on_leaving(page):
    return page.evaluate("() => !dispatchEvent(new Event('beforeunload', {cancelable: true}))")


def check_usable(page):
    """The page as it stands fits a phone, and axe finds nothing serious."""
    size = page.viewport_size
    page.set_viewport_size({"width": 360, "height": 740})
    page.wait_for_function("() => document.documentElement.scrollWidth <= 360", timeout=5000)
    assert serious_violations(page) == []
    page.set_viewport_size(size)
