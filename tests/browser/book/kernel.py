"""Does in this Python all that a page asked of the browser's, and lists where the two answered differently."""

import json
import math
import re
import tempfile
from base64 import b64decode
from contextlib import chdir
from itertools import zip_longest

import numpy as np

from polylab.book.reader.desk import Desk

_NUMBER = re.compile(r"(\d+\.?\d*(?:e[-+]?\d+)?)")
_PACKED = re.compile(r"/(lines|signals|corners|heights)\b")
_OWN_TO_EACH = {"id", "serial", "content", "milliseconds"}
"""Of a part or a message. A homework file's content holds the time."""


def _walk(part):
    yield part
    for child in part["children"]:
        yield from _walk(child)


def _views(response):
    shown = (response["result"] or {}).get("shown", ())
    snapshots = [(item["name"], item["snapshot"]) for item in shown if isinstance(item, dict)]
    return {name: snapshot["view"] for name, snapshot in snapshots + response["replies"] if "view" in snapshot}


def _same_words(ours, theirs):
    """The numbers in them may differ in the last digits of a float."""
    pieces = [_NUMBER.split(text) for text in (ours, theirs)]
    if len(pieces[0]) != len(pieces[1]) or pieces[0][::2] != pieces[1][::2]:
        return False
    numbers = zip(pieces[0][1::2], pieces[1][1::2], strict=True)
    return all(a == b or ("." in a + b and math.isclose(float(a), float(b), rel_tol=1e-6)) for a, b in numbers)


def _same_curve(ours, theirs):
    a, b = (np.frombuffer(b64decode(packed), "<f4") for packed in (ours, theirs))
    return a.shape == b.shape and np.allclose(a, b, 1e-4, 1e-4 * np.nan_to_num(np.abs(a)).max(initial=1), True)


def differences(ours, theirs, place=""):
    if ours == theirs:
        return
    if isinstance(ours, dict) and isinstance(theirs, dict):
        for key in sorted((ours.keys() | theirs.keys()) - _OWN_TO_EACH):
            yield from differences(ours.get(key), theirs.get(key), f"{place}/{key}")
    elif isinstance(ours, list) and isinstance(theirs, list):
        for index, pair in enumerate(zip_longest(ours, theirs)):
            yield from differences(*pair, f"{place}/{index}")
    elif isinstance(ours, int | float) and isinstance(theirs, int | float):
        if not math.isclose(ours, theirs, rel_tol=1e-6, abs_tol=1e-6):
            yield f"{place}: {ours} in the kernel, {theirs} in the book"
    elif isinstance(ours, str) and isinstance(theirs, str) and _PACKED.search(place):
        if not _same_curve(ours, theirs):
            yield f"{place}: the curves differ"
    elif not (isinstance(ours, str) and isinstance(theirs, str) and _same_words(ours, theirs)):
        kernel, book = (re.sub(r"<[^>]*>", "", str(each))[:400] for each in (ours, theirs))
        yield f"{place}: {kernel!r} in the kernel, {book!r} in the book"


def replay(talk):
    """Yields the code of a cell, and a difference in what it or its widget showed."""
    with tempfile.TemporaryDirectory() as root, chdir(root):
        desk = Desk(root)
        # Parts that are made after a widget has opened have other numbers here.
        numbers = {}
        sources = {}
        for request, theirs in talk:
            if "question" in request.get("message", ()):
                continue
            for event in request.get("message", {}).get("events", ()):
                event["part"] = numbers.get(event["part"], event["part"])
            ours = json.loads(desk.serve(json.dumps(request)))
            our_views = _views(ours)
            for name, view in _views(theirs).items():
                pairs = zip(_walk(view), _walk(our_views.get(name, view)), strict=False)
                numbers |= {their_part["id"]: our_part["id"] for their_part, our_part in pairs}
            cell = str(request.get("cell", request.get("widget"))).partition("-")[0]
            source = sources.setdefault(cell, request.get("source", request["do"]))
            for key in ("result", "replies"):
                yield from ((source, found) for found in differences(ours[key], theirs[key]))
