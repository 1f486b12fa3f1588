"""Results with several parts. Each shows its defining identity, and `verify()` checks it."""
