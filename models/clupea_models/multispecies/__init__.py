"""The multispecies model of Andersen & Ursin (1977), as modified by Horbowy (1989)."""
