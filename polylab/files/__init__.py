"""Where the course's files are, and how files are read and written without loss."""

from polylab.files.course import bundled, course_folders
from polylab.files.reading import decode, read_text
from polylab.files.writing import locked, set_aside, shortened, unused, write_atomically

__all__ = [
    "bundled",
    "course_folders",
    "decode",
    "locked",
    "read_text",
    "set_aside",
    "shortened",
    "unused",
    "write_atomically",
]
