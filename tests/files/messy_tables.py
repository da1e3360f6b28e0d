"""Seeded edge tables with what people really put in them, and the graphs that they mean."""

import csv
import io
from dataclasses import dataclass

import conauto_rs as ca

DELIMITERS = ",;\t| "
WORDS = """alice bob carol dave erin frank grace heidi ivan judy Zoë 李雷 TP53 BRCA1 o'neil R2-D2
    St.Louis x_ray python rust""".split()  # noqa: SIM905
FULL_NAMES = ["Ann Lee", "Bo Chen", "Cy Young", "Di Prima", "Ed Wu", "Flo Rida", "Gus van Sant"]
ODD_SPELLINGS = [
    *("#{}", "%{}", "# {}", "{}#", "@{}", "!{}", "'{}", "({})", "[{}]", "{}:", "{}>x", "{}->x"),
    *("{}, Inc.", "{};x", "{}|x", "{}\tx", "{} x", '{} "x"', '"{}"', '5" {}', "{}\nx"),
]
PUNCTUATION = ["#", "%", "-", "?", "...", "*", "->", ",", ";", "|", '"']
END_TITLES = [
    *(("source", "target"), ("From", "To"), ("src", "dst"), ("start_node", "end_node")),
    *(("gene1", "gene2"), ("u", "v"), ("person", "friend"), ("Von", "Nach"), ("caller", "callee")),
]
OTHER_TITLES = ["id", "edge_id", "graph_id", "date", "year", "when", "no", "note", "Nr.", "since"]


@dataclass
class Table:
    text: str
    graph: ca.Graph


def _names(random, is_clean):
    style = random.choice(["integers", "numbered", "words", "words", "full"])
    names = {
        "integers": lambda: random.sample(range(random.choice([12, 1000])), 7),
        "numbered": lambda: [f"n{v}" for v in random.sample(range(20), 7)],
        "words": lambda: random.sample(WORDS, 7),
        "full": lambda: random.sample(FULL_NAMES, 7),
    }[style]()
    if style != "integers" and not is_clean:
        for at in random.sample(range(7), random.choice([0, 1, 1, 2, 7])):
            names[at] = random.choice(ODD_SPELLINGS).format(names[at])
        if random.random() < 0.1:
            names[random.randrange(7)] = random.choice(PUNCTUATION)
    return names


def _edges(random, names):
    """A ring, so that each name is used twice, and some chords."""
    n = random.randint(5, 7)
    pairs = [(v, (v + 1) % n) for v in range(n)] + [(0, v) for v in range(2, random.randint(2, 4))]
    random.shuffle(pairs)
    return [[names[end] for end in random.sample(pair, 2)] for pair in pairs]


def _other_column(random, rows):
    first = random.choice([0, 1, 101])
    return random.choice(
        [
            range(first, first + rows),
            [f"2024-05-{random.randint(1, 28):02}" for _ in range(rows)],
            [random.randint(2019, 2021) for _ in range(rows)],
            [row // 3 for row in range(rows)],
            [random.choice(["seen", "seen twice", "to do"]) for _ in range(rows)],
        ]
    )


def _line(cells, delimiter, quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator="\n").writerow(cells)
    return text.getvalue()


def _damaged(random, cells, delimiter):
    """The line of a row that has another delimiter, a cell cut in two, or a cell too few."""
    at, how = random.randrange(len(cells)), random.randrange(3)
    if how == 0:
        return _line(cells, random.choice(DELIMITERS.replace(delimiter, "")))
    return _line(cells[:at] + [cells[at], "Inc."] * (how == 1) + cells[at + 1 :], delimiter)


def table(random, *, is_clean):
    """A clean table has plain names, no further columns, usual titles or none, and no damage."""
    edges = _edges(random, _names(random, is_clean))
    titles = random.choice(END_TITLES[:4] if is_clean else END_TITLES)
    columns = list(zip(titles, zip(*edges, strict=True), strict=True))
    colors = None
    if random.random() < 0.4:
        palette = random.choice([[0.5, 2.5], [1, 2, 3], ["red", "blue"]])
        colors = [palette[row % len(palette)] for row in range(len(edges))]
        columns.append((random.choice(["weight", "label"]), colors))
    has_header = random.random() < 0.7
    if has_header and not is_clean:
        for title in random.sample(OTHER_TITLES, random.choice([0, 0, 1, 1, 2])):
            other = title, _other_column(random, len(edges))
            columns.insert(random.randint(0, len(columns)), other)
    rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]
    # Without a header, a '|' between names of several words could as well be part of one.
    is_plain = is_clean and not has_header
    delimiter = random.choice(DELIMITERS.replace("|", "") if is_plain else DELIMITERS)
    quoting = random.choice([csv.QUOTE_MINIMAL] * 3 + [csv.QUOTE_ALL])
    lines = [_line(row, delimiter, quoting) for row in rows]
    if not is_clean and random.random() < 0.4:
        at = random.randrange(len(rows))
        lines[at] = _damaged(random, rows[at], delimiter)
    if has_header:
        lines.insert(0, _line([title for title, _ in columns], delimiter, quoting))
    title = random.choice(["", "", "Network\n", "Who knows whom in our club\n\n", "# exported\n"])
    names = list(dict.fromkeys(end for edge in edges for end in edge))
    pairs = [[names.index(end) for end in edge] for edge in edges]
    return Table(
        title + "".join(lines), ca.Graph(len(names), pairs, edge_colors=colors).relabel(names)
    )
