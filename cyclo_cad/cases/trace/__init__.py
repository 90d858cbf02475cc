"""Drive traces: from a CSV file as tools save it to a cycle."""
