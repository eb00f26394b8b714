"""The derivation of each statement. Nothing here is trusted, as the kernel checks every step."""
