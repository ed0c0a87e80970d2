"""The pages of those who publish, and of those who read."""
