"""What is refused or warned of in a structure before it is solved."""
