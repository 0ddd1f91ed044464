"""Runs an inspection. Procedures import from `bench.procedures`."""
