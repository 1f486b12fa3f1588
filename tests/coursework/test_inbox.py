"""Whatever was handed in is graded or named, and a fault in one file costs no other."""

import io
import json
import tracemalloc
import zipfile

import pytest

from polylab.coursework.record import TOO_LARGE
from polylab.coursework.submissions import collect
from tests.coursework.test_saving import TEXTS, WHOLE

CLASS = ["ann", "bo", "cy"]


def file_of(student):
    return WHOLE.replace(b"A123", student.encode())


class Unseekable(io.BytesIO):
    """Makes zipfile write each member's sizes after its data, as the course platforms do."""

    def seek(self, *_):
        raise OSError


def zipped(members, method=zipfile.ZIP_DEFLATED, stream=io.BytesIO, zip64=False):
    written = stream()
    with zipfile.ZipFile(written, "w", method) as archive:
        for name, content in members.items():
            with archive.open(name, "w", force_zip64=zip64) as member:
                member.write(content)
    return written.getvalue()


def class_zip(*options):
    return zipped({f"{student}.json": file_of(student) for student in CLASS}, *options)


@pytest.fixture
def gather(tmp_path):
    """The students whose answers all came out of this archive, and the notes."""

    def gather_(content):
        (tmp_path / "all.zip").write_bytes(content)
        notes = []
        _, submissions = collect(tmp_path / "all.zip", "hw1", notes, TEXTS)
        for submission in submissions.values():
            assert {problem: answer.text for problem, answer in submission.record.answers.items()} == TEXTS
        return sorted(submissions), dict(notes)

    return gather_


NAMES = ["./a.json", ".hidden/a.json", "x/.y/a", ".a.json", "../a", "/a", ".\\x\\a", "__MACOSX/a", "._a", "a.zip"]


@pytest.mark.parametrize("name", NAMES)
def test_homework_is_found_under_any_name(gather, name):
    assert gather(zipped({name: file_of("ann")})) == (["ann"], {})


def test_only_litter_goes_without_a_note(gather):
    litter = ["__MACOSX/x/._a.json", "./.DS_Store", "x\\Thumbs.db", "x/.git/HEAD", "folder/"]
    members = {"a.json": WHOLE, ".late/essay.pdf": b"%PDF", "b.docx": class_zip(), "c.tar.gz": b"\x1f\x8b"}
    students, notes = gather(zipped(members | dict.fromkeys(litter, b"") | {"d.zip": zipped({})}))
    assert students == ["a123"]
    assert notes == {
        ".late/essay.pdf": "it is not a polylab homework file",
        "b.docx": "it is not a polylab homework file",
        "c.tar.gz": "it is an archive, but not a zip: unpack it first",
        "d.zip": "it is an empty archive",
    }


def test_a_folder_hides_nothing(tmp_path):
    (tmp_path / ".late").mkdir()
    (tmp_path / ".late/.a.json").write_bytes(WHOLE)
    (tmp_path / "large.zip").write_bytes(zipped({"video": bytes(5 * 10**6), "b": file_of("bo")}, zipfile.ZIP_STORED))
    try:
        (tmp_path / "loop").symlink_to(tmp_path)
    except OSError:
        pytest.skip("links need a privilege on Windows")
    notes = []
    assert sorted(collect(tmp_path, None, notes)[1]) == ["a123", "bo"]
    assert notes == [("large.zip/video", TOO_LARGE), ("loop", "it is a link or a device, and was not opened")]


def test_archives_within_archives(gather):
    large = zipped({"video": bytes(9 * 10**6), "work/b.json": file_of("bo")}, zipfile.ZIP_STORED)
    endless = file_of("di")
    for _ in range(5):
        endless = zipped({"z.zip": endless})
    members = {"a.zip": zipped({"./again.ZIP": zipped({"a": file_of("ann")})}), "b.zip": large, "d.zip": endless}
    students, notes = gather(zipped(members | {"no-suffix": zipped({"c": file_of("cy")})}))
    assert students == CLASS
    assert notes == {
        "b.zip/video": TOO_LARGE,
        "d.zip/z.zip/z.zip/z.zip": "it lies within 4 other archives: unpack it first",
    }


@pytest.mark.parametrize("stream", [io.BytesIO, Unseekable])
@pytest.mark.parametrize("zip64", [False, True])
@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_badly_encoded_name_costs_nobody(gather, method, stream, zip64):
    inner = zipped({"c": file_of("cy")}, zipfile.ZIP_STORED, stream)
    archive = zipped({"ann": file_of("ann"), "Dvořák": file_of("bo"), "cy.zip": inner}, method, stream, zip64)
    students, notes = gather(archive.replace("řá".encode(), b"\xf8\xe1\xff\xfe"))
    assert (students, list(notes)) == (CLASS, ["all.zip"])


def test_names_in_utf8_that_do_not_say_so(gather):
    archive = zipped({"a": WHOLE, "DvoXXXXk.pdf": b"%PDF"}).replace(b"XXXX", "řá".encode())
    assert list(gather(archive)[1]) == ["Dvořák.pdf"]


@pytest.mark.parametrize(
    ("method", "stream"),
    [(zipfile.ZIP_DEFLATED, io.BytesIO), (zipfile.ZIP_DEFLATED, Unseekable), (zipfile.ZIP_LZMA, io.BytesIO)],
)
def test_any_damaged_byte_costs_one_student_at_most_and_never_silently(gather, method, stream):
    archive = class_zip(method, stream)
    for place in range(len(archive)):
        students, notes = gather(archive[:place] + bytes([archive[place] ^ 0xFF]) + archive[place + 1 :])
        assert set(students) <= set(CLASS), place
        assert len(students) == 3 or (len(students) == 2 and notes), place


@pytest.mark.parametrize("stream", [io.BytesIO, Unseekable])
def test_an_archive_that_is_cut_gives_what_lies_before_the_cut(gather, stream):
    archive = class_zip(zipfile.ZIP_DEFLATED, stream)
    third, table = archive.rindex(b"PK\3\4"), archive.index(b"PK\1\2")
    for length in range(third, len(archive), 3):
        students, notes = gather(archive[:length])
        assert students == (CLASS if length >= table else CLASS[:2]), length
        assert "damaged archive" in notes["all.zip"]


def test_a_cut_archive_is_not_mistaken_for_the_last_one_inside_it(gather):
    archive = zipped({"a": file_of("ann"), "b.zip": zipped({"b": file_of("bo")})}, zipfile.ZIP_STORED)
    students, notes = gather(archive[: archive.rindex(b"PK\5\6")][:-30])
    assert students == CLASS[:2]
    assert "damaged archive" in notes["all.zip"]


@pytest.mark.parametrize(("offset", "value", "cause"), [(8, 1, "password"), (10, 9, "unusual method")])
def test_a_member_that_cannot_be_unpacked_is_named_with_the_cause(gather, offset, value, cause):
    archive = bytearray(class_zip())
    archive[archive.index(b"PK\1\2") + offset] = value
    students, notes = gather(archive)
    assert students == CLASS[1:]
    assert cause in notes["ann.json"]


def bloated(student, part):
    """A valid file of half a megabyte."""
    record, bulk = json.loads(file_of(student)), "x" * 500_000
    first = record["answers"]["roots"]
    if part == "student":
        record["student"] = student[0] + " " * len(bulk) + student[1:]
    elif part == "answers":
        record["answers"] |= {str(n): first | {"text": bulk[:2000]} for n in range(250)}
    else:
        first[part] = [bulk] if part == "earlier" else bulk
    return json.dumps(record).encode()


@pytest.mark.parametrize("part", ["text", "earlier", "variant", "student", "answers"])
def test_what_is_held_of_a_file_does_not_grow_with_it(tmp_path, part):
    (tmp_path / "all.zip").write_bytes(zipped({f"{n}.json": bloated(f"s{n}", part) for n in range(5)}))
    tracemalloc.start()
    try:
        _, submissions = collect(tmp_path / "all.zip", "hw1", [], TEXTS)
        held, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert len(submissions) == 5
    assert held < 250_000
