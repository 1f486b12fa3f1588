"""What the page does by itself: drawing, reading out, following, moving machines, and bearing a bad line."""

import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import polylab as pl
from tests.browser.bare import Bare
from tests.browser.lab import drag, eventually
from tests.widgets.test_explorers import AWKWARD

W = pl.widgets
TANKS = "[1.5/(1 + 63s), 2.5/((1 + 39s)(1 + 63s)); 2.5/((1 + 56s)(1 + 91s)), 1.6/(1 + 91s)]"


@pytest.fixture
def bare(page):
    host = Bare(page)
    yield host
    assert host.errors == []


def door(**options):
    return W.coefficients("s^2 + c s + 4", {"c": (0, 10, 1)}, **options)


def view_of(plot):
    return [float(number) for number in plot.get_attribute("data-view").split()]


def pixels_at(plot, x, y):
    left, right, bottom, top = view_of(plot)
    box = plot.locator(".pl-area").bounding_box()
    return box["x"] + box["width"] * (x - left) / (right - left), box["y"] + box["height"] * (top - y) / (top - bottom)


def middle(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def type_value(widget, name, text):
    box = widget.get_by_label(f"value of {name}", exact=True)
    box.fill(text)
    box.press("Enter")


def test_every_scene_is_drawn_and_fits_from_a_phone_to_a_projector(bare):
    for name, make in AWKWARD.items():
        widget = bare.show(make())
        for width in (360, 1920):
            bare.page.set_viewport_size({"width": width, "height": 900})
            expect(widget.locator(".pl-plot:not([data-view])")).to_have_count(0)
            bare.page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
            assert bare.page.evaluate("document.documentElement.scrollWidth") <= width, name
            assert not re.search("NaN|Infinity|undefined", widget.inner_html()), name


def test_a_root_is_read_out_and_lights_its_factor(bare):
    widget = bare.show(W.coefficients("(s + 3)(s^2 + 2s + 5)"))
    plane = widget.locator(".pl-plot").first
    bare.page.mouse.move(*pixels_at(plane, -1, -2))
    expect(plane.locator(".pl-tip")).to_have_text(re.compile("−1 − 2i.*damping 0.447.*frequency 2.236"))
    expect(widget.locator(".pl-term.pl-lit")).to_have_text("(s2+2s+5)")
    widget.locator(".pl-term").first.hover()
    assert middle(plane.locator(".pl-ring")) == pytest.approx(pixels_at(plane, -3, 0), abs=1.5)


def test_a_curve_is_read_out(bare):
    plot = bare.show(W.coefficients("s + 1")).locator(".pl-plot").last
    bare.page.mouse.move(*pixels_at(plot, 1, 0.5))
    time, value = map(float, re.findall(r"= ([\d.]+)", plot.locator(".pl-tip").inner_text()))
    assert time == pytest.approx(1, abs=0.03)
    assert value == pytest.approx(2.718282**-time, abs=1e-3)


def test_a_root_is_drawn_in_its_place_or_not_at_all(bare):
    bare.page.emulate_media(reduced_motion="reduce")
    widget = bare.show(W.stable_set("s^2 + a s + b", {"a": (0, 4, 2), "b": (0, 4, 2)}))
    plane = widget.locator(".pl-plot").last
    type_value(widget, "b", "10")
    expect(widget).to_contain_text("−1 ± 3i")
    places = sorted(middle(spot) for spot in plane.locator(".pl-spot").all())
    assert places == [pytest.approx(pixels_at(plane, -1, y), abs=1.5) for y in (3, -3)]
    type_value(widget, "b", "1000001")
    expect(plane.locator(".pl-beyond")).to_have_count(2)
    expect(plane.locator(".pl-spot")).to_have_count(0)
    expect(plane).to_contain_text("−1 + 1000i")


def test_curves_stay_in_view_over_the_range_of_a_slider(bare):
    bare.page.emulate_media(reduced_motion="reduce")
    widget = bare.show(W.multivariable_loop(TANKS, "(s + w)^8", {"w": ("0.01", "0.06", "0.02")}, fixed="s"))
    slider = widget.get_by_role("slider")
    expect(slider).to_have_attribute("data-ahead", "all")
    heights = set()
    for tick in range(0, int(slider.get_attribute("max")) + 1, 5):
        slider.fill(str(tick))
        assert widget.locator(".pl-beyond").count() == 0
        heights.add(view_of(widget.locator(".pl-plot").first)[2])
    assert min(heights) < -2
    assert len(heights) <= 6


def test_the_view_glides_after_a_root_and_comes_back(bare):
    widget = bare.show(door())
    plane = widget.locator(".pl-plot").first
    home = view_of(plane)
    type_value(widget, "c", "9")
    expect(widget).to_contain_text("−8.531")
    eventually(bare.page, lambda: view_of(plane)[0] < -8.6)
    expect(plane.locator(".pl-spot")).to_have_count(2)
    type_value(widget, "c", "1")
    eventually(bare.page, lambda: view_of(plane) == home)


def test_a_shorter_report_moves_nothing_below_it_until_a_reset(bare):
    widget = bare.show(door())
    bare.page.wait_for_timeout(200)
    first = widget.bounding_box()["height"]
    type_value(widget, "c", "5")
    eventually(bare.page, lambda: widget.bounding_box()["height"] > first)
    bare.page.wait_for_timeout(200)
    tallest = widget.bounding_box()["height"]
    type_value(widget, "c", "1")
    expect(widget).to_contain_text("1.936i")
    bare.page.wait_for_timeout(1000)
    assert widget.bounding_box()["height"] == pytest.approx(tallest, abs=1)
    widget.get_by_role("button", name="Reset").click()
    eventually(bare.page, lambda: widget.bounding_box()["height"] == pytest.approx(first, abs=1))


def test_panning_zooming_and_fitting(bare):
    bare.page.emulate_media(reduced_motion="reduce")
    widget = bare.show(door())
    plane = widget.locator(".pl-plot").first
    area = plane.locator(".pl-area")
    left, right, *_ = home = view_of(plane)
    drag(area, area.bounding_box()["width"] / 4)
    assert view_of(plane)[0] == pytest.approx(left - (right - left) / 4, abs=0.05)
    area.press("+")
    assert view_of(plane)[1] - view_of(plane)[0] == pytest.approx((right - left) / 1.5)
    widget.get_by_role("button", name="Fit view").click()
    eventually(bare.page, lambda: view_of(plane) == pytest.approx(home))


def test_with_the_line_cut_a_handle_follows_and_nothing_is_lost(bare):
    roots = W.roots("s + 3")
    widget = bare.show(roots)
    handle = widget.locator(".pl-handle")
    x, y = middle(handle)
    bare.is_cut = True
    drag(handle, 60)
    assert middle(handle) == pytest.approx((x + 60, y), abs=1.5)
    expect(widget).to_contain_text("Roots: −3")
    bare.is_cut = False
    expect(widget).not_to_contain_text("Roots: −3")
    assert middle(widget.locator(".pl-spot")) == pytest.approx((x + 60, y), abs=8)


def test_an_answer_that_is_lost_on_its_way_is_checked_all_the_same(bare, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    box = bare.show(pl.exercise("00-first-answer"))
    bare.is_cut = True
    box.get_by_label("your answer").fill("s^2 + 5s + 4")
    box.get_by_role("button", name="Check").click()
    bare.page.wait_for_timeout(300)
    bare.is_cut = False
    expect(box.get_by_role("status").filter(has_text="Correct")).to_be_visible()


def test_a_slider_needs_no_python_once_its_frames_have_come(bare):
    widget = bare.show(door())
    slider = widget.get_by_role("slider")
    expect(slider).to_have_attribute("data-ahead", "all")
    bare.is_cut = True
    slider.press("Home")
    expect(widget.get_by_role("status").first).to_contain_text("2 roots on the imaginary axis")
    widget.get_by_role("button", name="Play c").click()
    expect(widget.get_by_role("status").first).to_contain_text("stable: both")


def test_frames_that_came_ahead_are_dropped_when_another_slider_moves(bare):
    widget = bare.show(W.coefficients("s + a + b", {"a": (0, 9, 1, 1), "b": (0, 90, 10, 10)}))
    first, second = widget.get_by_role("slider").all()
    first.focus()
    expect(first).to_have_attribute("data-ahead", "all")
    second.press("ArrowRight")
    first.press("ArrowRight")
    expect(widget).to_contain_text("Roots: −22")


def test_one_click_shows_the_exact_values(bare):
    widget = bare.show(door())
    type_value(widget, "c", "0.368")
    expect(widget.locator(".pl-lines")).to_contain_text("0.368")
    widget.get_by_role("button", name="Exact values").click()
    expect(widget.get_by_label("value of c")).to_have_value("46/125")
    expect(widget.locator(".pl-lines mfrac")).to_have_text("46125")


def test_a_machine_moves_with_no_message_and_can_be_stopped_and_scrubbed(bare):
    widget = bare.show(W.motion("(s + 5)/(s^2 - 9)", input="kick", machine="bicycle"))
    drawing = widget.locator(".pl-sheet svg")
    at_rest = drawing.inner_html()
    eventually(bare.page, lambda: bare.heard)
    bare.heard.clear()
    expect(widget).to_contain_text("The bicycle has fallen over.")
    assert drawing.inner_html() != at_rest
    assert bare.heard == []
    widget.get_by_role("slider", name="time").fill("0.1")
    expect(widget).not_to_contain_text("fallen over")
    expect(widget.get_by_role("button", name="Play the machine")).to_be_visible()
    plot = widget.locator(".pl-kind-time")
    time = float(widget.locator(".pl-clock").inner_text().split("=")[1])
    assert plot.locator(".pl-now").bounding_box()["x"] == pytest.approx(pixels_at(plot, time, 0)[0], abs=2)


def test_a_machine_waits_for_a_reader_who_asked_for_less_motion(bare):
    bare.page.emulate_media(reduced_motion="reduce")
    widget = bare.show(door(machine="door"))
    bare.page.wait_for_timeout(800)
    expect(widget.locator(".pl-clock")).to_have_text("t = 0.0")
    widget.get_by_role("button", name="Play the machine").click()
    expect(widget.locator(".pl-clock")).not_to_have_text("t = 0.0")


def test_a_finger_drags_a_root(browser):
    with browser.new_context(has_touch=True, is_mobile=True, viewport={"width": 360, "height": 700}) as context:
        page = context.new_page()
        widget = Bare(page).show(W.roots("s + 3"))
        expect(widget.locator(".pl-spot")).to_be_visible()
        x, y = middle(widget.locator(".pl-handle"))
        screen = context.new_cdp_session(page)
        goal, _ = pixels_at(widget.locator(".pl-plot").first, 0.5, 0)
        for kind, places in [("Start", [x]), ("Move", [(x + goal) / 2]), ("Move", [goal]), ("End", [])]:
            fingers = [{"x": place, "y": y} for place in places]
            screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers})
        expect(widget.locator(".pl-verdict")).to_contain_text("unstable")


def test_the_colours_follow_the_theme(bare):
    curve = bare.show(door()).locator("[data-mark=curve]")
    expect(curve).to_have_css("stroke", "rgb(0, 114, 178)")
    bare.darken()
    expect(curve).to_have_css("stroke", "rgb(86, 180, 233)")


def test_full_screen_and_saving_as_svg(bare):
    widget = bare.show(door(machine="door"))
    widget.get_by_role("button", name="Full screen").click()
    eventually(bare.page, lambda: widget.bounding_box()["height"] == bare.page.evaluate("innerHeight"))
    widget.get_by_role("button", name="Leave full screen").click()
    with bare.page.expect_download() as download:
        widget.get_by_role("button", name="Save as SVG").click()
    text = download.value.path().read_text(encoding="utf-8")
    picture = ElementTree.fromstring(text)
    assert picture.find(".//{*}path[@data-mark='curve']").get("stroke") == "rgb(0,114,178)"
    assert "half-plane" in "".join(picture.itertext())
    assert not re.search(r"var\(|foreignObject|<image", text)


def test_a_widget_that_is_taken_down_leaves_nothing_behind(bare):
    inspector = bare.page.context.new_cdp_session(bare.page)
    counts = []
    for _ in range(8):
        bare.show(W.roots("s^2 + s + 4", machine="door"))
        bare.page.wait_for_timeout(100)
        inspector.send("HeapProfiler.collectGarbage")
        counts.append(inspector.send("Memory.getDOMCounters")["nodes"])
    assert max(counts[-3:]) < 2.5 * counts[0]
