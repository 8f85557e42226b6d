# Parts of `_native.pyi`, one file for each feature. A feature's methods of `Code` are in a class
# that exists only here, and that `Code` inherits from.
