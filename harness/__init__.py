"""The executable specification of *Parameter-Free Triangle Counting*, and a referee for it.

The public interface is the `trispec` command: its flags, exit codes and JSON. Every module in
this package is internal.
"""
