"""Search methods, each written once for any board."""
