"""What the paper says: definitions, constants, lemmas, contracts and a slow, obvious model."""
