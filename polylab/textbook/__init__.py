"""The sources' algorithms, step by step, over any field. Each takes a log, and records if that is listening."""
