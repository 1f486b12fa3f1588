"""Drawing with matplotlib, for still pictures and for widgets alike."""
