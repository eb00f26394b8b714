"""The only maker of theorems. Whatever a derivation takes on trust is in this folder."""
