"""Uploaded files, and their use as tables in scenarios."""
