"""The web application and command line."""
