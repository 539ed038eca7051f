"""Workflows: runs whose steps are other runs, which may feed one another."""
