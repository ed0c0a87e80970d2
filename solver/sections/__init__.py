"""Course sections: each gets one of its own meeting patterns and rooms."""
