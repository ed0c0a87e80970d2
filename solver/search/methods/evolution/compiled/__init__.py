"""The evolution's kernels. They reach a board through its handle, and so serve every kind."""
