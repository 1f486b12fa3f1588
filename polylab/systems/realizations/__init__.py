"""From a transfer matrix to state space."""
