"""What is particular to Barker (2014, arXiv:1405.0374): its figure, numbers and claims."""
