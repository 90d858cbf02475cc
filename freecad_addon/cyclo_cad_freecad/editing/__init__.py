"""Changes to a document that take more than setting a property."""
