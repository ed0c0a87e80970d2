"""Tables to and from records, without the ORM, for uploads and the command line alike."""
