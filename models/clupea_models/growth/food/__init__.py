"""Growth that depends on food and stock density (Horbowy 1997)."""
