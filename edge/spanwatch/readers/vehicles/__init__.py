"""Records of weighed vehicles."""
