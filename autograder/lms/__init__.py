"""The formats of learning management systems."""
