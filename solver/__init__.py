"""The search engine. It knows nothing of Django, files of tables or pages."""
