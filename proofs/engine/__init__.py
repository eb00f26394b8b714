"""How a step is written, shown and decided. Nothing here knows the paper."""
