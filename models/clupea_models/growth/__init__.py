"""Growth curves, and growth that depends on food and stock density."""
