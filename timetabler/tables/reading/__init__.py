"""From the bytes of a file to typed rows: encodings, workbooks, headings and guesses."""
