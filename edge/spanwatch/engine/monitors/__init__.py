"""Monitors judge what the sources have counted."""
