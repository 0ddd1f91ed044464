"""A dispatcher terminal in software: a SIP user agent with buttons and a screen on a service port."""
