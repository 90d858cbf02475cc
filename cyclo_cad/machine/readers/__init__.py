"""Each reader makes a Machine of one kind of file."""
