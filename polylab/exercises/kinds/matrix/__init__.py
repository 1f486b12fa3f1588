"""Problems about matrices."""
