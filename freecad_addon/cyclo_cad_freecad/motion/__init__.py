"""Only hands on the classes that saved documents name under this path."""
