"""The PDF protocol: its words, its diagrams, and its signature."""
