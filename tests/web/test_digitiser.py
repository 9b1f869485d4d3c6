"""The digitiser, used as a person would use it, on figures of known curves."""

import base64

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.support.accessibility import serious_violations
from tests.support.plots import SOFT, STIFF, error, plot

MOUNT = """async () => {
  const { digitiser } = await import("/static/digitiser/index.js");
  const container = document.createElement("div");
  document.querySelector("main").prepend(container);
  digitiser(container, (curves) => (window.curves = curves));
}"""
HAND_OVER = """([kind, text]) => {
  const data = new DataTransfer();
  data.items.add(new File([Uint8Array.from(atob(text), (one) => one.charCodeAt(0))], "a.png", { type: "image/png" }));
  if (kind === "paste") document.body.dispatchEvent(new ClipboardEvent(kind, { clipboardData: data, bubbles: true }));
  else document.querySelector(".digitiser").dispatchEvent(new DragEvent(kind, { dataTransfer: data, bubbles: true }));
}"""
MARKS = [(0, 0), (40, 0), (0, 0), (0, 120)]


class User:
    def __init__(self, page):
        page.set_viewport_size({"width": 1280, "height": 1100})
        page.goto("/models")
        page.evaluate(MOUNT)
        self.page, self.area = page, page.locator(".digitiser")
        self.canvas, self.hint = self.area.locator("canvas"), self.area.locator(".hint")

    def field(self, label):
        return self.area.get_by_label(label)

    def press(self, name):
        self.area.get_by_role("button", name=name).click()

    def open(self, figure, by="choice"):
        self.figure = figure
        if by == "choice":
            self.field("choose a picture").set_input_files({"name": "a", "mimeType": "", "buffer": figure.picture})
        else:
            self.page.evaluate(HAND_OVER, [by, base64.b64encode(figure.picture).decode()])
        expect(self.hint).to_contain_text("for D1")
        expect(self.canvas).to_have_css("cursor", "crosshair")

    def on_screen(self, point):
        """The nearest whole pixel, with the whole picture in view."""
        box = self.canvas.bounding_box()
        size, shown = np.array(self.figure.size), np.array([box["width"], box["height"]])
        return np.round((box["x"], box["y"]) + shown / 2 + (self.figure.pixel(*point) - size / 2) * min(shown / size))

    def click(self, *points):
        for point in points:
            self.page.mouse.click(*self.on_screen(point))

    def type_values(self, *values):
        for name, value in zip(("D1", "D2", "L1", "L2"), values, strict=True):
            self.field(f"Value at {name}").fill(str(value))
        self.field("Figure in the source").fill("Fig. 7")

    def begin(self, figure, marks=MARKS):
        self.open(figure)
        self.click(*marks)
        self.type_values(marks[0][0], marks[1][0], marks[2][1], marks[3][1])

    def curves(self):
        self.press("Use these curves")
        expect(self.area).to_contain_text("These curves are in use.", timeout=2000)
        return self.page.evaluate("window.curves")

    def lines(self):
        return [np.column_stack([curve["deflection_mm"], curve["load_kn"]]) for curve in self.curves()]


@pytest.fixture
def user(reading_page):
    return User(reading_page)


BLACK = {"color": "black"}


def test_a_guessed_stretch_is_pointed_out(user):
    user.begin(plot((STIFF, {}), (STIFF[45:55], {"color": "red", "linewidth": 4}), dpi=80))
    user.click(STIFF[65])
    expect(user.hint).to_contain_text("had to be guessed")
    assert error(user.lines()[0], STIFF) < 0.01


def test_clicked_points_are_ordered_dragged_removed_and_undone(user):
    sent = []
    user.page.wait_for_load_state("networkidle")
    user.page.on("request", lambda request: "/static/" in request.url or sent.append(request.url))
    user.begin(plot((STIFF, {}), askew=-2), marks=[(5, 0), (35, 0), (0, 100), (0, 20)])
    user.press("Click points")
    user.click(*STIFF[[0, 39, 78, 117, 52]], (8, 40), (20, 20))
    user.click((20, 20))
    user.press("Remove point")
    user.page.mouse.move(*user.on_screen((8, 40)))
    user.page.mouse.down()
    user.page.mouse.move(*user.on_screen(STIFF[65]), steps=3)
    user.page.mouse.up()
    (line,) = user.lines()
    assert len(line) == 6 and error(line, STIFF) < 0.01
    user.press("Undo")
    expect(user.area).to_contain_text("Changed since the curves were used")
    assert user.lines()[0][3] == pytest.approx((8, 40), abs=0.3)
    user.page.keyboard.press("Control+y")
    assert (user.lines()[0] == line).all()
    assert sent == []


def test_swapped_axes_in_inches_and_kips_for_each_of_two_loads(user):
    user.open(plot((STIFF, {}), swapped=True), by="paste")
    user.click(*MARKS)
    user.type_values(0, "−2", 0, "12,0")
    user.field("Unit of deflection").select_option(label="in")
    user.field("Unit of load").select_option(label="kip")
    user.field("The axis shows").select_option(label="one of 2 loads, or a reaction")
    user.field("Its name").fill("<b>B1</b>")
    user.click(STIFF[60])
    (curve,) = user.curves()
    assert (curve["name"], curve["source"], curve["source_figure"]) == ("<b>B1</b>", "digitised", "Fig. 7")
    assert error(user.lines()[0] / (2 * 25.4 / 40, 2 * 12 * 4.448222 / 120), STIFF) < 0.01


def test_a_second_click_settles_a_fork_and_a_cut_ends_the_curve(user):
    branch = np.vstack([STIFF[:60], STIFF[59] + (20, 12)])
    user.begin(plot((STIFF, BLACK), (branch, BLACK)))
    user.click(STIFF[45], branch[-1] - (5, 3))
    (line,) = user.lines()
    assert error(line, branch) < 0.01
    user.click(line[-3])
    user.press("Cut after")
    assert (user.lines()[0] == line[:-2]).all()


def test_a_zoomed_and_panned_picture_reads_the_same(user):
    user.begin(plot((STIFF, {})))
    user.press("Click points")
    user.click((0, 0))
    start = user.on_screen((20, 60))
    step = user.on_screen((24, 72)) - start
    user.page.mouse.move(*start)
    user.page.keyboard.press("+")
    user.page.mouse.down()
    user.page.mouse.move(*(start - step), steps=2)
    user.page.mouse.up()
    user.page.mouse.click(*start)
    assert user.lines()[0][1] == pytest.approx((22, 66), abs=0.3)


@pytest.mark.slow
def test_it_works_by_keys_alone(user):
    user.open(plot((STIFF, {}), dpi=60), by="drop")
    user.page.set_viewport_size({"width": 390, "height": 800})
    keys, box = user.page.keyboard, user.canvas.bounding_box()
    cursor = np.round([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])
    cursor, *places = np.array([cursor, *map(user.on_screen, [*MARKS, STIFF[60]])], int)

    def enter_at(place):
        for distance, names in zip(place - cursor, (("Left", "Right"), ("Up", "Down")), strict=True):
            tens, ones = divmod(abs(distance), 10)
            for shift in ["Shift+"] * tens + [""] * ones:
                keys.press(f"{shift}Arrow{names[int(distance > 0)]}")
        keys.press("Enter")
        cursor[:] = place

    user.type_values(0, 40, 0, 120)
    user.canvas.focus()
    for place in places:
        enter_at(place)
    (line,) = user.lines()
    assert error(line, STIFF) < 0.01
    user.canvas.focus()
    for key in ("PageUp", "Delete", "PageUp", "Shift+ArrowUp"):
        keys.press(key)
    (changed,) = user.lines()
    assert (changed[:-1] == line[:-2]).all() and changed[-1, 1] > line[-2, 1] + 3
    assert serious_violations(user.page, ".digitiser") == []


def test_what_is_missing_or_wrong_is_named(user):
    user.field("choose a picture").set_input_files({"name": "a.pdf", "mimeType": "", "buffer": b"%PDF-1.7"})
    expect(user.area).to_contain_text("a.pdf cannot be read")
    user.begin(plot((STIFF, {})))
    user.click((30, 50))
    expect(user.area).to_contain_text("There is no line here")
    user.click(STIFF[60])
    for label, value, message in [
        ("Value at L2", "", "Type the number that the axis shows at L2"),
        ("Value at L2", "1,200", "without a comma"),
        ("Value at D2", "0", "deflection axis have the same value"),
        ("Its name", " ", "Give this curve a name"),
        ("Figure in the source", "", "Say which figure"),
    ]:
        before = user.field(label).input_value()
        user.field(label).fill(value)
        user.press("Use these curves")
        expect(user.area.locator(".settings .error")).to_contain_text(message)
        user.field(label).fill(before)
    assert user.page.evaluate("window.curves") is None


def test_a_new_picture_starts_afresh_and_can_be_undone(user):
    user.begin(plot((STIFF, {})))
    user.click(STIFF[60])
    before = user.curves()
    user.open(plot((SOFT, {})), by="paste")
    expect(user.field("Value at L2")).to_have_value("")
    user.press("Undo")
    assert user.curves() == before
