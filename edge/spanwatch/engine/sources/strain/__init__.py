"""The stages of a strain gauge or a thermometer."""
