"""Calling a user's Python, in a worker or in another environment.

That one may have Python 3.9 and neither trispec nor numpy. So these modules import only the
standard library, and each other by relative imports.
"""
