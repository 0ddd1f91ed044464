"""A GSM-R network and the module that a cab radio reaches it through. No I/O and no clock."""
