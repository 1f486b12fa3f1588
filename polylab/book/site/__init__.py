"""The pages of the book, and how they are put together."""
