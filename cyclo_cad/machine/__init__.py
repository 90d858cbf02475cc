"""A machine as plain data, and the one engine that finds each gearbox's loads in it. It needs only numpy and PyYAML."""
