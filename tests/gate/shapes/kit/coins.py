import random

random.seed(42)  # as scripts do


def toss(p):
    return random.random() < p
