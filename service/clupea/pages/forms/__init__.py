"""The form of a model, made from its schema."""
