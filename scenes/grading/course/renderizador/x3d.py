"""Reads a scene, and calls a routine for each node."""
import os
from typing import Any, Callable, Dict, List
from xml.etree.ElementTree import Element, parse


def numbers(node: Element, field: str, default: str = "") -> List[float]:
    return [float(word) for word in node.get(field, default).split()]


def child_numbers(node: Element, child: str, field: str, default: str = "") -> List[float]:
    return numbers(next(node.iter(child), Element(child)), field, default)


class X3D:
    renderer: Dict[str, Callable[..., Any]] = {}

    def __init__(self, path: str) -> None:
        self.folder = os.path.dirname(path)
        self.scene = next(parse(path).iter("Scene"))
        self.named = {node.get("DEF"): node for node in self.scene.iter()}

    def render(self) -> None:
        camera = next(self.scene.iter("Viewpoint"), Element("Viewpoint"))
        self.renderer["Viewpoint"](numbers(camera, "position", "0 0 10"), numbers(camera, "orientation", "0 0 1 0"),
                                   numbers(camera, "fieldOfView", "0.785398")[0])
        navigation = next(self.scene.iter("NavigationInfo"), Element("NavigationInfo"))
        self.renderer["NavigationInfo"](navigation.get("headlight") != "false")
        for node in self.scene:
            self.visit(node)

    def visit(self, node: Element) -> None:
        """Routes are followed where they stand, after the drawing, so a clock's value shows two frames late."""
        if node.tag == "Transform":
            self.renderer["Transform_in"](numbers(node, "translation", "0 0 0"), numbers(node, "scale", "1 1 1"),
                                          numbers(node, "rotation", "0 0 1 0"))
            for child in node:
                self.visit(child)
            self.renderer["Transform_out"]()
        elif node.tag == "Shape":
            self.draw(node)
        elif node.tag == "DirectionalLight":
            self.renderer[node.tag](numbers(node, "direction", "0 0 -1"))
        elif node.tag == "TimeSensor":
            node.set("fraction_changed", str(self.renderer[node.tag](numbers(node, "cycleInterval", "1")[0])))
        elif node.tag == "PositionInterpolator":
            value = self.renderer[node.tag](numbers(node, "set_fraction", "0")[0], numbers(node, "key"),
                                            numbers(node, "keyValue"))
            node.set("value_changed", " ".join(map(str, value)))
        elif node.tag == "ROUTE":
            route = node.attrib
            self.named[route["toNode"]].set(route["toField"], self.named[route["fromNode"]].attrib[route["fromField"]])

    def draw(self, shape: Element) -> None:
        colors = {"emissive": child_numbers(shape, "Material", "emissiveColor", "0 0 0"),
                  "diffuse": child_numbers(shape, "Material", "diffuseColor", "0.8 0.8 0.8"),
                  "transparency": child_numbers(shape, "Material", "transparency", "0")[0]}
        points = child_numbers(shape, "Coordinate", "point")
        for node in shape:
            if node.tag == "TriangleSet2D":
                self.renderer[node.tag](numbers(node, "vertices"), colors)
            elif node.tag == "TriangleSet":
                self.renderer["TriangleSet"](points, colors)
            elif node.tag == "IndexedFaceSet":
                urls = [os.path.join(self.folder, one.attrib["url"].strip('"')) for one in shape.iter("ImageTexture")]
                self.renderer[node.tag](points, numbers(node, "coordIndex"), child_numbers(node, "Color", "color"),
                                        child_numbers(node, "TextureCoordinate", "point"), urls, colors)
