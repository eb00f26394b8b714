"""What a run adds up to, and the forms in which it is shown."""
