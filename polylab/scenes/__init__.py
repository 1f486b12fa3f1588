"""What each widget shows, with no widget in it: knobs in, plots and a verdict out."""
