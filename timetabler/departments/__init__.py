"""What departments confirm, ask for and say about a plan, and how its schedulers answer."""
