"""Writes a made-up aerial scene as raw 640x480 RGBA, with infrared in the alpha."""

import math
import random
import sys

WIDTH, HEIGHT = 640, 480
Cover = tuple[int, int, int, int]

WATER: Cover = (38, 58, 78, 16)
SAND: Cover = (168, 156, 128, 150)
FOREST: Cover = (34, 62, 40, 168)
ROAD: Cover = (128, 126, 126, 104)
FIELDS: list[Cover] = [
    (62, 104, 54, 214),
    (84, 118, 62, 192),
    (132, 108, 82, 122),
    (150, 138, 84, 158),
    (56, 92, 52, 228),
    (104, 84, 68, 98),
]

dice = random.Random(3)
LATTICE = [[dice.random() for _ in range(64)] for _ in range(64)]


def lattice(column: int, row: int) -> float:
    return LATTICE[row % 64][column % 64]


def noise(x: float, y: float) -> float:
    column, row = math.floor(x), math.floor(y)
    across, down = (t * t * (3 - 2 * t) for t in (x - column, y - row))
    top, bottom = (
        lattice(column, r) * (1 - across) + lattice(column + 1, r) * across
        for r in (row, row + 1)
    )
    return top * (1 - down) + bottom * down


def clouds(x: float, y: float) -> float:
    return sum(noise(x * k, y * k) / (2 * k) for k in (1, 2, 4, 8, 16))


def cover_at(x: int, y: int) -> tuple[Cover, float]:
    """The ground, and how brightly it is lit."""
    river = abs(y - 250 - 70 * math.sin(x / 75) - 0.15 * (x - 320)) - 14 * clouds(x / 40, y / 40)
    shore = min(river - 6, 600 - x - 150 * clouds(x / 110 + 9, y / 110) + 30)
    along, across = 0.94 * x + 0.34 * y, 0.94 * y - 0.34 * x
    strip = math.floor(across / 44)
    plot = along / (40 + 50 * lattice(strip, 5))
    if shore < 0:
        return WATER, 0.85 + 0.3 * clouds(x / 60, y / 60) + 0.3 * math.exp(shore / 6)
    if shore < 3:
        return SAND, 1
    if abs(along - 210) < 2 or abs(across + 2) < 1.5:
        return ROAD, 1.1
    if clouds(x / 120 + 3, y / 120 + 7) > 0.56 or across % 44 < 1.5 or plot % 1 < 0.025:
        return FOREST, 0.7 + 0.6 * noise(x / 2.2, y / 2.2)
    crop = FIELDS[int(lattice(math.floor(plot), strip) * len(FIELDS))]
    return crop, 0.85 + 0.3 * clouds(x / 25, y / 25) + 0.025 * math.sin(2 * along)


def pixel(x: int, y: int) -> bytes:
    cover, light = cover_at(x, y)
    return bytes(min(max(round(band * light + dice.gauss(0, 1.2)), 0), 255) for band in cover)


sys.stdout.buffer.write(b"".join(pixel(x, y) for y in range(HEIGHT) for x in range(WIDTH)))
