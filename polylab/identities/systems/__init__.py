"""Identities of systems, whatever describes them."""
