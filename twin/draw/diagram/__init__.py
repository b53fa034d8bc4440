"""What a state diagram says, before it is laid out."""
