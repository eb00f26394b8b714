"""What passes between trispec and a port: its task, its coins and its transcript."""
