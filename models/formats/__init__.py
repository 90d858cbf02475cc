"""The fast builder and the file writers, whose bytes never vary."""
