"""Weekly classes: each gets a slot of the week and a room of its own."""
