"""What is particular to Barker's paper: its figure, its published numbers and its claims."""
