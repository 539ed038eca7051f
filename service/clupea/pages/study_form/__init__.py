"""The form of a study, made from the declarations of the model that it varies."""
