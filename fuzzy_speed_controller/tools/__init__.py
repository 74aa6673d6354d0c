"""What `connect`, `replay` and `calibrate` do with messages. The nodes never import this."""
