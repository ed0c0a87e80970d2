"""What weekly classes and course sections share. It is not a kind itself."""
