"""The catalogues' selection procedures. No CAD kernel is imported here."""
