"""The repaired algorithms as terms. They assert nothing, and tests hold them to spec/model."""
