"""Stand-ins for `random` and `numpy.random`, which send a function's draws to a chooser."""
