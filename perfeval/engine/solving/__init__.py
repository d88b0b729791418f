"""The one solver loop, and what it acts through."""
