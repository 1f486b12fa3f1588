"""The part of the book that runs in the reader's browser. It also runs when the book is built, to record it."""
