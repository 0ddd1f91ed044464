"""The archive at work: filing runs, finding them again, and vouching for them."""
