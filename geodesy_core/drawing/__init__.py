"""What figures and plans share."""
