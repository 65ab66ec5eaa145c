"""The formats that write a rule after each target, and what they share."""
