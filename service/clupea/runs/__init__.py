"""Runs: starting, storing and serving them."""
