"""One drawing to a file. docs/authoring.md says how to make another."""
