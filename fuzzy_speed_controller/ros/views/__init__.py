"""What people watch: diagnostics, plots and markers, and the programs that show them."""
