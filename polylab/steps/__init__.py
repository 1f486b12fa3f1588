"""Elementary operations, and the record of an algorithm's steps."""
