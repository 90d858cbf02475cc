"""From a document to a Machine. Nothing here changes the document."""
