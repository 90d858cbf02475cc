"""How each product family's dimensions are settled and turned into solids."""
