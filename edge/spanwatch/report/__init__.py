"""Pictures for people. The service never imports them."""
