"""The fleet list, and what is due."""
