"""Text to syntax trees, and mathematics to text and LaTeX. Nothing here computes."""
