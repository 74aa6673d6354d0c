"""Reading, checking and writing what is kept on disk."""
