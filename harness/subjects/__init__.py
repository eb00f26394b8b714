"""The ways to reach a program: a Python function, a command, or a long-lived process."""
