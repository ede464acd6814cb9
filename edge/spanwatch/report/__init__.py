"""The station report, as one HTML page. The service never imports it, since matplotlib is heavy."""
