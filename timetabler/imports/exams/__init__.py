"""What the importer must know about the tables of an exam plan."""
