"""Tells the edits that can alter a verdict from those that cannot. In doubt, an edit can."""
