"""What is claimed: by the paper of its algorithms, and by anyone of a program."""
