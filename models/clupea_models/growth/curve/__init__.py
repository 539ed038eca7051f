"""Fitting the von Bertalanffy curve to sizes at age."""
