"""Where a model's dimensions come from: the tables, the user's figures, and rules for the rest."""
