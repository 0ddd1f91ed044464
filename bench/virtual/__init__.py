"""The devices in software, in a process of their own. They share no code with the bench that judges them."""
