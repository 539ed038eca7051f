"""Keys, roles and sign-in."""
