"""From a transform to its signal: partial fractions, the table of transforms, and long division."""
