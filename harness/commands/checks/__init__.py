"""What the commands that run checks share."""
