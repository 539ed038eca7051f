"""The Clupea service and its client."""
