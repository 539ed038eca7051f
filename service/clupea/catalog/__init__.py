"""The models and kinds of study on offer."""
