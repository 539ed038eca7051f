"""How food, density and predation shape growth."""
