"""The von Bertalanffy curve, and its fit to sizes at age."""
