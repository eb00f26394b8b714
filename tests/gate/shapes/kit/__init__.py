"""A package that is not installed."""
