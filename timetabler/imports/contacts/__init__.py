"""Names and addresses on their way into a plan and out of it, and their pages."""
