"""From the course's notebooks and docs to the files of the book."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from polylab.book.folder import refuse_strangers, write_site
from polylab.book.lessons import Source, prepare
from polylab.book.paper.chromium import require_chromium
from polylab.book.paper.printing import print_book
from polylab.book.runtime import Runtime
from polylab.book.site.assets import shared_assets
from polylab.book.site.whole import Material, Site
from polylab.book.supplies import Supplies


def make_book(
    folder: Path, gather: Callable[[], Sequence[Source]], material: Material, *, pdf: bool, tell: Callable[[str], None]
) -> list[str]:
    """Write the site, and give the notes for its builder.

    `gather` gives the notebooks, and may have to run them. `tell` hears of each stage.
    """
    # What can fail at once does so before the long work.
    refuse_strangers(folder, {"index.html": b"?"})
    chromium = require_chromium() if pdf else None
    tell("Checking what the book needs, and downloading what is missing")
    supplies = Supplies()
    runtime = Runtime(supplies)
    tell("Running the notebooks that are not built")
    sources = gather()
    tell(f"Recording {len(sources)} notebooks, and compiling the browser's Python")
    makers = {
        "interpreter": runtime.interpreter,
        "packages": runtime.packages,
        "polylab": runtime.polylab,
        "late": runtime.late_packages,
    }
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    try:
        python = {role: pool.submit(make) for role, make in makers.items()}
        lessons = list(pool.map(partial(prepare, course_files=material.course_files), sources))
    finally:
        pool.shutdown(cancel_futures=True)
    tell("Typesetting")
    site = Site(lessons, material, shared_assets(supplies, runtime.pyodide))
    chapters = [lesson for lesson in lessons if lesson.is_chapter]
    site.finish(python, print_book(site, chapters, chromium, tell) if chromium else {})
    write_site(folder, site.files)
    return site.links.notes
