"""How outcomes become a verdict, within one false-alarm budget."""
