"""Sending the fleet's alerts on: to webhooks, to Alertmanager, and to people by mail and chat."""
