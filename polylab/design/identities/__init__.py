"""The identities of the designs. They lie here, and not in `polylab.identities`, as they need roots and systems."""
