"""What the commands that decide proof steps share."""
