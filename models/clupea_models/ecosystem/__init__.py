"""Stocks among their food and their predators."""
