"""Studies under way, in chunks."""
