"""A lab's file to readings or specimens. Nothing here guesses: what reads two ways is an error."""
