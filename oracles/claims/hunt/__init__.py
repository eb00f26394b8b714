"""The search for the input on which a subject comes closest to breaking its contract."""
