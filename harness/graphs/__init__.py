"""Reading graphs. A misread one gives a wrong verdict, so a doubtful file is refused."""
