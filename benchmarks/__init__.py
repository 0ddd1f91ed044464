"""Measurements of stopbench itself. `make benchmark` runs them; docs/benchmarks.md has the figures."""
