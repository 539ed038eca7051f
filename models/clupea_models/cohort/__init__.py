"""Size-selective mortality in a year class, after Beyer & Lassen (1994)."""
