"""The course as a static site, in which polylab itself runs in the reader's browser."""
