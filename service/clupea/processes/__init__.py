"""Child processes, for work that may be slow, large or crash."""
