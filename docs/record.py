"""Record the README's moving picture: python -m docs.record

It needs Chromium. The page is put into each position by its own controls, so the result does not depend on timing.
"""

from __future__ import annotations

import io
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Locator, expect, sync_playwright

import polylab as pl
from polylab.book.paper.chromium import QUIET, find_chromium
from tests.browser.bare import Bare

GAINS = (2, 8, 22)
"""The dish obeys, rings, and runs away."""
FRAMES_PER_RUN = 50
MILLISECONDS = 70


def _picture(widget: Locator) -> Image.Image:
    widget.evaluate("() => document.activeElement.blur()")
    return Image.open(io.BytesIO(widget.screenshot())).convert("RGB")


def _frames(widget: Locator) -> Iterator[Image.Image]:
    gain = widget.get_by_role("slider", name="gain")
    time = widget.get_by_role("slider", name="time")
    expect(gain).to_have_attribute("data-ahead", "all")
    widget.evaluate("node => (node.style.height = `${node.offsetHeight}px`)")
    for start, goal in zip((GAINS[0], *GAINS), GAINS, strict=False):
        time.fill("0")
        for value in range(start, goal + 1):
            gain.fill(str(value))
            yield _picture(widget)
        for frame in range(FRAMES_PER_RUN):
            time.fill(f"{frame / 100:g}")
            yield _picture(widget)


def main() -> None:
    dish = pl.widgets.feedback_loop("1/(s (s + 1)(s + 4))", gain=(0, 30, GAINS[0], 1), machine="dish")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        page = browser.new_page(viewport={"width": 960, "height": 800}, reduced_motion="reduce")
        frames = list(_frames(Bare(page).show(dish)))
    # With one palette for all, the file holds only what changes from frame to frame.
    both_ends = Image.fromarray(np.vstack([frames[0], frames[-1]]))
    palette = both_ends.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(
        Path(__file__).with_name("recording.gif"), save_all=True, append_images=rest, duration=MILLISECONDS, loop=0
    )


if __name__ == "__main__":
    main()
