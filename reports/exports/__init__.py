"""A run as JUnit XML and as CSV. `reports.summary` gives the JSON."""
