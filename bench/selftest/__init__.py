"""Proves the bench on virtual devices: faulty ones must fail under their clause, and correct ones must pass."""
