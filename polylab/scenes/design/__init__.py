"""Scenes for the design of controllers."""
