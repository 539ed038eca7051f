"""From sampled fish to growth, maturity and mortality."""
