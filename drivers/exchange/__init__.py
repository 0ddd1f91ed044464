"""The exchange that a dispatcher terminal calls."""
