"""The processes in which checks and trials run, here or on a cluster."""
