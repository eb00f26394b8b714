"""The checks of a port of the paper's algorithms, and its test vectors."""
