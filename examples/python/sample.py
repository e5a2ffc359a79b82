import sys
from pathlib import Path


class Tally:
    """Counts words."""

    def __init__(self, *words, start=0):
        self.counts = {word: start
                       for word in words}

    def add(self, line):
        match line.split():
            case [] | ["#", *_]:
                return
            case [first, *rest] if first:
                self.counts[first] = len(rest)

    def merge(self, other):
        for word, count in other.counts.items():
            if count:
                self.counts[word] += count
        return self


def main(paths):
    match = Tally()
    with (open(paths[0]) as source, Path(paths[1]).open("w") as target):
        for line in source:
            match.add(line)
        print(match.counts, \
              file=target)


def version():
    return sys.version_info[:2]
