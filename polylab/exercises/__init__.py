"""Problems, their checkers, and the exercises of the chapters. Nothing here needs a widget."""
