"""The checks that hold a program from outside to its contract, by its answers alone."""
