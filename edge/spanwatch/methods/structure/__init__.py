"""How a bridge carries load: influence lines, girder shares and concrete sections."""
