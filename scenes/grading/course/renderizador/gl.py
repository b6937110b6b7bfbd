"""The routines that a student writes. Break one, and see what x3drender grade makes of it."""
import math
import time
from typing import Any, Callable, Dict, List, Sequence

import texture

Vector = Sequence[float]
Matrix = List[List[float]]
Picture = List[List[List[int]]]
Colors = Dict[str, Any]
SAMPLES = 2  # along each side of a pixel


def grouped(values: Vector, size: int) -> List[Vector]:
    return [values[i:i + size] for i in range(0, len(values), size)]


def dot(a: Vector, b: Vector) -> float:
    return sum(p * q for p, q in zip(a, b))


def unit(a: Vector) -> Vector:
    return [p / math.sqrt(dot(a, a)) for p in a]


def product(a: Matrix, b: Matrix) -> Matrix:
    return [[dot(row, column) for column in zip(*b)] for row in a]


def applied(matrix: Matrix, v: Vector, w: float) -> Vector:
    return [dot(row, [*v, w]) for row in matrix[:3]]


def moving(t: Vector) -> Matrix:
    return [[1, 0, 0, t[0]], [0, 1, 0, t[1]], [0, 0, 1, t[2]], [0, 0, 0, 1]]


def scaling(s: Vector) -> Matrix:
    return [[s[0], 0, 0, 0], [0, s[1], 0, 0], [0, 0, s[2], 0], [0, 0, 0, 1]]


def turning(axis: Vector, angle: float) -> Matrix:
    x, y, z = (part * math.sin(angle / 2) for part in unit(axis))
    w = math.cos(angle / 2)
    return [[1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w), 0],
            [2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w), 0],
            [2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y), 0], [0, 0, 0, 1]]


def weights_at(corners: List[Vector], x: float, y: float) -> Vector:
    """Barycentric weights on the screen, each divided by its corner's distance."""
    (ax, ay, aw), (bx, by, bw), (cx, cy, cw) = corners
    area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
    a = ((bx - x) * (cy - y) - (by - y) * (cx - x)) / area
    b = ((cx - x) * (ay - y) - (cy - y) * (ax - x)) / area
    return a / aw, b / bw, (1 - a - b) / cw


def interpolated(corners: List[Vector], values: List[Vector], x: float, y: float) -> Vector:
    weights = weights_at(corners, x, y)
    return [dot(weights, parts) / sum(weights) for parts in zip(*values)]


class GL:
    width = height = 0  # in samples
    colors: List[List[Vector]] = []
    nearness: List[List[float]] = []  # one over the distance
    stack: List[Matrix] = []  # eye from object
    lights: List[Vector] = []  # towards each, in eye space
    zoom = 1.0

    @staticmethod
    def setup(width: int, height: int) -> None:
        GL.width, GL.height = width * SAMPLES, height * SAMPLES

    @staticmethod
    def clear() -> None:
        GL.colors = [[(0, 0, 0)] * GL.width for _ in range(GL.height)]
        GL.nearness = [[0] * GL.width for _ in range(GL.height)]

    @staticmethod
    def resolve() -> Picture:
        def pixel(x: int, y: int) -> List[int]:
            samples = [sample for row in GL.colors[y:y + SAMPLES] for sample in row[x:x + SAMPLES]]
            return [round(255 * sum(channel) / len(samples)) for channel in zip(*samples)]
        return [[pixel(x, y) for x in range(0, GL.width, SAMPLES)] for y in range(0, GL.height, SAMPLES)]

    @staticmethod
    def fill(corners: List[Vector], shade: Callable[[float, float], Vector], transparency: float) -> None:
        xs, ys, _ = zip(*corners)
        for y in range(max(0, int(min(ys))), min(GL.height, int(max(ys)) + 1)):
            for x in range(max(0, int(min(xs))), min(GL.width, int(max(xs)) + 1)):
                weights = weights_at(corners, x + 0.5, y + 0.5)
                if min(weights) < -1e-9 or sum(weights) < GL.nearness[y][x] - 1e-9:
                    continue
                GL.nearness[y][x] = sum(weights)
                GL.colors[y][x] = [min(1, new) * (1 - transparency) + old * transparency
                                   for new, old in zip(shade(x + 0.5, y + 0.5), GL.colors[y][x])]

    @staticmethod
    def on_screen(eye: Vector) -> Vector:
        scale = GL.zoom * GL.height / 2 / -eye[2]
        return GL.width / 2 + eye[0] * scale, GL.height / 2 - eye[1] * scale, -eye[2]

    @staticmethod
    def viewpoint(position: Vector, orientation: Vector, field_of_view: float) -> None:
        GL.stack = [product(turning(orientation[:3], -orientation[3]), moving([-part for part in position]))]
        GL.zoom = 1 / math.tan(field_of_view / 2)

    @staticmethod
    def navigation_info(headlight: bool) -> None:
        GL.lights = [(0, 0, 1)] if headlight else []

    @staticmethod
    def directional_light(direction: Vector) -> None:
        GL.lights.append(unit(applied(GL.stack[-1], [-part for part in direction], 0)))

    @staticmethod
    def transform_in(translation: Vector, scale: Vector, rotation: Vector) -> None:
        own = product(moving(translation), product(turning(rotation[:3], rotation[3]), scaling(scale)))
        GL.stack.append(product(GL.stack[-1], own))

    @staticmethod
    def transform_out() -> None:
        GL.stack.pop()

    @staticmethod
    def triangle_set_2d(vertices: Vector, colors: Colors) -> None:
        for triangle in grouped(vertices, 6):
            corners: List[Vector] = [(x * SAMPLES, y * SAMPLES, 1) for x, y in grouped(triangle, 2)]
            GL.fill(corners, lambda x, y: list(colors["emissive"]), 0)

    @staticmethod
    def triangle_set(points: Vector, colors: Colors) -> None:
        for triangle in grouped(points, 9):
            a, b, c = (applied(GL.stack[-1], point, 1) for point in grouped(triangle, 3))
            u, v = [q - p for p, q in zip(a, b)], [q - p for p, q in zip(a, c)]
            normal = unit([u[i - 2] * v[i - 1] - u[i - 1] * v[i - 2] for i in range(3)])
            brightness = sum(max(0, dot(normal, light)) for light in GL.lights)
            color = [glow + brightness * paint for glow, paint in zip(colors["emissive"], colors["diffuse"])]
            GL.fill([GL.on_screen(eye) for eye in (a, b, c)], lambda x, y: color, colors["transparency"])

    @staticmethod
    def indexed_face_set(points: Vector, index: Vector, paints: Vector, st: Vector, urls: List[str],
                         colors: Colors) -> None:
        """Faces are triangles, and colours and texture coordinates go with the points."""
        for face in grouped(index, 4):
            eyes = [applied(GL.stack[-1], grouped(points, 3)[int(i)], 1) for i in face[:3]]
            corners = [GL.on_screen(eye) for eye in eyes]
            values = [(grouped(st, 2) if urls else grouped(paints, 3))[int(i)] for i in face[:3]]

            def shade(x: float, y: float) -> Vector:
                here = interpolated(corners, values, x, y)
                if not urls:
                    return here
                levels = texture.mipmaps(urls[0])
                step = max(math.dist(here, interpolated(corners, values, *near)) for near in ((x + 1, y), (x, y + 1)))
                level = levels[min(len(levels) - 1, int(math.log2(max(1, step * len(levels[0])))))]
                s, t = here
                return level[int((1 - t) * len(level)) % len(level)][int(s * len(level)) % len(level)]
            GL.fill(corners, shade, colors["transparency"])

    @staticmethod
    def time_sensor(cycle_interval: float) -> float:
        return time.time() % cycle_interval / cycle_interval

    @staticmethod
    def position_interpolator(fraction: float, keys: Vector, values: Vector) -> Vector:
        i = max(i for i, key in enumerate(keys[:-1]) if key <= fraction)
        share = (fraction - keys[i]) / (keys[i + 1] - keys[i])
        return [p + share * (q - p) for p, q in zip(*grouped(values, 3)[i:i + 2])]
