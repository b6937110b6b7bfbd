"""A small stand-in for a finished fork of the course's skeleton, with its layout and its habits."""
import argparse

import gl
import interface
import x3d


def render() -> gl.Picture:
    gl.GL.clear()
    scene.render()
    return gl.GL.resolve()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument("-i", "--input")
    parser.add_argument("-w", "--width", type=int)
    parser.add_argument("-h", "--height", type=int)
    parser.add_argument("-p", "--pause", action="store_true")
    args = parser.parse_args()
    x3d.X3D.renderer.update(
        Viewpoint=gl.GL.viewpoint, NavigationInfo=gl.GL.navigation_info, DirectionalLight=gl.GL.directional_light,
        Transform_in=gl.GL.transform_in, Transform_out=gl.GL.transform_out, TriangleSet2D=gl.GL.triangle_set_2d,
        TriangleSet=gl.GL.triangle_set, IndexedFaceSet=gl.GL.indexed_face_set, TimeSensor=gl.GL.time_sensor,
        PositionInterpolator=gl.GL.position_interpolator)
    gl.GL.setup(args.width, args.height)
    scene = x3d.X3D(args.input)
    interface.Interface(args.width, args.height).preview(args.pause, render)
