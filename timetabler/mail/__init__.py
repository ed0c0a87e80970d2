"""The one outbox: letters wait in the database, and a worker sends them at a set rate."""
