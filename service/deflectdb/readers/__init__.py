"""A lab's file to readings or specimens. Nothing here guesses: what reads two ways is an error.

A file goes through `formats`, then `headers`, then `curves` or `specimens`. They share `numbers` and `vocabulary`.
"""
