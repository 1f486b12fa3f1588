"""The widget that downloads all of a reader's work, and restores it."""

from __future__ import annotations

import html
from base64 import b64decode
from collections.abc import Callable
from pathlib import Path

from polylab.coursework import backup
from polylab.errors import InputError
from polylab.notation.phrase import say
from polylab.notation.printing import counted
from polylab.panels.markup import verdict_html, written
from polylab.panels.parts import Action, Html, Panel, Part
from polylab.plots.picture import Bundle
from polylab.plots.wire import Json


class Transfer(Part):
    """Two buttons. One has `prepare` fill `content`, and saves that. The other gives a file to `take`."""

    kind = "transfer"

    def __init__(self, prepare: Action, take: Callable[[bytes], None]) -> None:
        super().__init__("pl-row")
        self._prepare = prepare
        self._take = take
        self.content = ""

    def state(self) -> Json:
        return {"name": backup.FILE_NAME, "content": self.content, "largest": backup.LARGEST}

    def receive(self, value: object) -> None:
        # After a failure the page must not save what an earlier click prepared.
        self.content = ""
        if isinstance(value, str):
            self._take(b64decode(value))
        else:
            self._prepare()


class BackupPanel(Panel):
    def __init__(self, root: Path) -> None:
        self._root = root
        self._transfer = Transfer(self._download, self._restore)
        self._news = Html(news=True)
        super().__init__([self._transfer, self._news], "backup")

    def _tell(self, tone: str, text: str) -> None:
        self._news.value = verdict_html(tone, html.escape(text))

    def _download(self) -> None:
        files = {name: backup.text_of(path) for name, path in backup.work_files(self._root)}
        if not files:
            self._tell("plain", "There is nothing to download yet. An answer is kept once you have checked it.")
            return
        self._transfer.content = backup.pack(files)
        self._tell("good", f"{backup.FILE_NAME} holds {counted(len(files), 'piece')} of work.")

    def _restore(self, content: bytes) -> None:
        try:
            outcome = backup.restore(content, self._root)
        except InputError as error:
            self._tell("bad", f"Nothing was taken from your file, as {error}.")
            return
        if outcome.taken:
            news = f"Restored {counted(outcome.taken, 'piece')} of work. Reload a chapter that is open to see it."
        else:
            news = "Nothing here was changed."
        if outcome.set_aside:
            news += f" Where the two differed, the other text is kept as {', '.join(outcome.set_aside)}."
        if outcome.is_damaged:
            news += " Your file is cut short or damaged, so some of your work may be missing."
        self._tell("edge" if outcome.is_damaged else "good", news)

    def still(self) -> Bundle:
        return written([say("Your work: run this cell to download it as one file, or to restore such a file.")])
