"""Workbooks in each format, read as the CSV files that a spreadsheet would save from them."""
