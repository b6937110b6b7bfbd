#include <array>

#include "coursework/language/texts.hpp"

namespace x3drender::language {

std::span<const Text> english_texts() {
  static constexpr auto kTexts = std::to_array<Text>({
      {"tag", "en"},
      {"decimal-mark", "."},

      // What to look at, for each mistake
      {"advice.not-implemented",
       "The routine for {0} is still the skeleton's stub: it does nothing with its arguments. Write it, and remove the "
       "example's prints and pixel."},
      {"advice.blank",
       "Nothing was drawn. Check that the routine for this node is written, that its points land inside the picture, "
       "and that their colour is not black."},
      {"advice.wrong-size",
       "The picture is not the size that was asked for. Use the given width and height, and average a supersampled "
       "buffer down before saving it."},
      {"advice.fov-diagonal",
       "The field of view was converted through the picture's diagonal. In X3D it spans the smaller side: for a wide "
       "picture, top = near * tan(fieldOfView / 2)."},
      {"advice.fov-smaller",
       "The field of view spans the picture's smaller side, as in the X3D standard, but this reference uses another "
       "convention. Look at how top and right follow from fieldOfView."},
      {"advice.fov-horizontal",
       "The field of view spans the picture's width. Look at how top and right follow from fieldOfView and the aspect "
       "ratio: in X3D it spans the smaller side."},
      {"advice.half-scale",
       "Everything is half its size. If you supersample, scale coordinates to the larger buffer too; otherwise look "
       "for a lost factor of 2 in the projection or screen matrix."},
      {"advice.double-scale",
       "Everything is twice its size. If you supersample, average the whole buffer down rather than cropping it; "
       "otherwise look at the factors of 2 in the screen matrix."},
      {"advice.camera-inverted",
       "The camera faces the wrong way or stands on the wrong side. The view matrix is the inverse of the Viewpoint's: "
       "translate by minus its position, then undo its rotation."},
      {"advice.y-flipped",
       "The picture is upside down. Rows count down from the top while y points up, so the screen matrix needs -height "
       "/ 2 for y, once."},
      {"advice.x-flipped",
       "The picture is mirrored left to right. Check the sign of x in the screen matrix, and the order of the cross "
       "products in look-at."},
      {"advice.screen-offset",
       "The shapes are right but all shifted. Check the translation in the screen matrix: the centre of the view goes "
       "to (width / 2, height / 2)."},
      {"advice.screen-scale",
       "The shapes are stretched or shrunk as a whole. Check that the projection and screen matrices use this "
       "picture's width and height, not fixed numbers. The tangent is of half the field of view, across the smaller "
       "side."},
      {"advice.transform-order",
       "Transforms are multiplied in the wrong order. A point is scaled, then rotated, then translated (T R S), and a "
       "parent's matrix goes on the left of its child's."},
      {"advice.no-transform-stack",
       "Nested Transforms are not combined properly. Push parent * child on entering one, and pop it on leaving."},
      {"advice.no-homogeneous-divide",
       "There is no perspective. After the projection matrix, divide x, y and z by w, before the screen matrix."},
      {"advice.matrix-transposed",
       "A matrix is transposed, so rotations go backwards or translations are lost. With column vectors the "
       "translation is the last column, and the point goes on the right."},
      {"advice.first-primitive-only",
       "Only the first triangle or segment of each node is drawn. Loop over the whole list of coordinates, and look "
       "for a return inside the loop."},
      {"advice.box-double-size",
       "Boxes are twice their size. The size field is the whole edge, so the corners are at plus and minus size / 2."},
      {"advice.strip-drops-last",
       "Each strip loses its last triangle. A strip of n vertices has n - 2 triangles: check where the loop ends."},
      {"advice.strip-extra-triangle",
       "A strip gains a triangle at its end. Stop after n - 2 triangles, and do not use the -1 that ends a strip as an "
       "index."},
      {"advice.strip-count-ignored",
       "One strip runs on into the next. Start afresh after each count in stripCount, or each -1 in index."},
      {"advice.coordinates-truncated",
       "Vertices are cut to whole numbers, so shapes are bent and small triangles vanish. Look for an int() or an "
       "array of integers, and keep the fractions until the inside test."},
      {"advice.round-not-floor",
       "Points go to the nearest pixel corner, not to the pixel that holds them. The point (2.7, 3.6) is in pixel (2, "
       "3): use floor, not round."},
      {"advice.emissive-ignored",
       "Shapes have the diffuse colour, or white, where they should glow. Use the Material's emissiveColor, which "
       "shows even with no light."},
      {"advice.headlight-forced-on",
       "The shapes are washed out by a headlight that this scene turns off. Add it only when NavigationInfo's "
       "headlight is true."},
      {"advice.no-vertex-color",
       "The Color node is ignored. Interpolate the vertices' colours across each triangle with barycentric "
       "coordinates."},
      {"advice.no-transparency",
       "Transparent shapes are opaque. Blend them over what is behind: colour * (1 - transparency) + behind * "
       "transparency."},
      {"advice.alpha-inverted", "Transparency is used as opacity. The new colour's weight is 1 - transparency."},
      {"advice.blend-saturates",
       "Blending adds the colours, or overflows, so glass comes out too bright. Multiply what is behind by "
       "transparency too, and work in floats, not in 8 bits."},
      {"advice.affine-interpolation",
       "Colours or texture coordinates are interpolated linearly on the screen. Interpolate value / w and 1 / w, and "
       "divide one by the other at each pixel."},
      {"advice.no-texture",
       "The texture is not applied. Interpolate the texture coordinates, and look the colour up in the image at each "
       "pixel."},
      {"advice.texture-flipped",
       "The texture is mirrored or turned. (0, 0) is the image's bottom left corner, while arrays are indexed "
       "[row][column] from the top."},
      {"advice.texture-transposed",
       "The texture lies on its side: u and v are swapped. u runs across and v up; check which of them is the first "
       "index of the array that load_texture returns."},
      {"advice.no-depth-test",
       "Later triangles cover earlier ones even when they are behind. Keep a depth for each sample, and draw only what "
       "is nearer."},
      {"advice.depth-reversed",
       "Far surfaces cover near ones. Check the direction of the depth comparison, and the value that the z-buffer is "
       "cleared to."},
      {"advice.back-faces-show",
       "Faces that point away are drawn over those in front. Check the depth test, and that each face's vertices run "
       "anticlockwise seen from outside."},
      {"advice.diffuse-ignored",
       "Only the emissive colour shows. Add each light's share: diffuseColor times the cosine between the normal and "
       "the direction to the light."},
      {"advice.specular-ignored",
       "The highlights are missing. Add specularColor times (N . H) to the power of 128 * shininess, where H is "
       "halfway between the light and the eye."},
      {"advice.ambient-ignored",
       "The ambient light is missing. Each light adds its ambientIntensity times the Material's, times diffuseColor."},
      {"advice.extra-ambient",
       "Surfaces are too bright, by an ambient term that the scene does not ask for. The Material's ambientIntensity "
       "is multiplied by the light's, which is 0 by default and for the headlight."},
      {"advice.light-in-wrong-space",
       "The light comes from the wrong side, because normals and lights are in different spaces. Take both to world "
       "space, or both to eye space; the headlight turns with the camera."},
      {"advice.no-lighting",
       "Surfaces have their plain diffuse colour. Multiply it by the cosine between the normal and the direction to "
       "each light."},
      {"advice.background-ignored", "The background is black. Clear the picture to the Background node's colour."},
      {"advice.dim-lines",
       "Lines and points are too faint, as if one sample wide in a supersampled buffer. Make them a whole pixel wide."},
      {"advice.channels-swapped", "Red and blue are swapped. Store the channels as red, green, blue."},
      {"advice.sample-overflow",
       "Bright colours wrap round to dark ones, because samples are summed in 8 bits before they are averaged. Convert "
       "them to int or float before adding."},
      {"advice.cracks",
       "The background shows between neighbouring triangles. A sample that lies exactly on a shared edge must belong "
       "to one of them: test with >= 0, and do not round the vertices."},
      {"advice.speckles",
       "Wrong pixels are scattered over a surface that should be smooth. Often hidden faces are winning the depth "
       "test: keep depth in floats, interpolate it at each sample, and check the normals of tiny triangles."},
      {"advice.no-antialiasing",
       "Edges are jagged, and this assignment requires antialiasing. Take several samples in each pixel and average "
       "them; blurring the finished picture is not the same."},
      {"advice.no-mipmaps",
       "A texture that is drawn smaller than it is comes out noisy: it lacks mipmaps. Halve it again and again by "
       "averaging, and choose the level from how far u and v change between pixels, measured in texels."},
      {"advice.no-animation",
       "The picture is the same at every moment. Check that the TimeSensor returns the fraction of its cycle, that the "
       "interpolators return the value for it, and that each frame is drawn anew."},
      {"advice.frame-not-cleared",
       "Earlier frames stay in the picture. Clear every colour and depth buffer at the start of each frame, the "
       "supersampled ones too."},
      {"advice.missing-shapes",
       "Part of the scene is missing, where the difference picture is red. Check the ends of loops over vertices, how "
       "polygons and strips are cut into triangles, and their winding."},

      // Verdicts: what each means, and its few letters in the class's table
      {"verdict.pass", "The answer is right."},
      {"brief.pass", "ok"},
      {"verdict.wrong-picture", "The picture is wrong in a way that no known mistake explains."},
      {"verdict.wrong-matrices", "A printed matrix is wrong or missing."},
      {"verdict.wrong-size", "The picture has another size than the one asked for."},
      {"brief.wrong-size", "size"},
      {"verdict.missing-picture", "No picture was handed in or written."},
      {"brief.missing-picture", "none"},
      {"verdict.missing-matrices", "No matrix was handed in or printed."},
      {"brief.missing-matrices", "none"},
      {"verdict.corrupt-picture", "The file cannot be read as a picture."},
      {"brief.corrupt-picture", "bad"},
      {"verdict.crash", "The program ended with an error."},
      {"brief.crash", "crash"},
      {"verdict.import-error", "A module or library could not be loaded. The marking machine may be at fault."},
      {"brief.import-error", "import"},
      {"verdict.timeout", "The program was stopped at the time limit."},
      {"brief.timeout", "time"},
      {"verdict.out-of-memory", "The program was stopped at the memory limit."},
      {"brief.out-of-memory", "mem"},
      {"verdict.too-much-output", "The program printed or wrote too much."},
      {"brief.too-much-output", "out"},
      {"verdict.too-many-processes", "The program started too many processes."},
      {"brief.too-many-processes", "fork"},
      {"verdict.cannot-start", "The program could not be started."},
      {"brief.cannot-start", "start"},

      // About one result
      {"result.right", "The picture is right."},
      {"result.wrong", "The picture is not the expected one."},
      {"result.lacking", "The picture is right, but for something that the assignment requires."},
      {"result.more", "More is wrong than what it lacks; the difference picture shows where."},
      {"result.mipmap-trial", "A fine test texture, drawn small by the same program, shows that it has no mipmaps."},
      {"result.size", "The picture is {0}x{1}, and should be {2}x{3}."},
      {"result.huge", "The picture is far larger than {0}x{1}."},
      {"result.unreadable", "The picture cannot be read: {0}"},
      {"result.moments", "The picture is right at {0} of {1} moments."},
      {"result.still", "Only a still was judged, and not the animation."},
      {"result.link", "The file is a link to somewhere else."},
      {"result.special-file", "The file is not an ordinary, readable one."},
      {"result.absent", "The submission has no {0}."},
      {"result.no-entry-point",
       "The submission has a gl.py but no renderizador.py, so nothing was run. Hand in the whole fork."},
      {"result.choice", "Of {0} files that could be meant, {1} is marked, and not {2}."},
      {"result.unwritten", "The program ended without writing its picture."},
      {"result.import", "The program could not load something that it needs. {0}"},
      {"result.allocation", "The program asked for more memory than the machine would give."},
      {"result.signal", "The program was ended by signal {0} ({1})."},
      {"result.status", "The program ended with status {0}. {1}"},
      {"result.unstarted", "The program cannot be started: {0}."},
      {"result.unstarted-in-sandbox", "The program cannot be started in the sandbox."},
      {"result.interpreter", "The file exists, so check its #! line, and that it does not have Windows line ends."},
      {"result.time", "The program was stopped after {0} s of processor time."},
      {"result.waiting", "The program was stopped after doing nothing for {0} s."},
      {"result.memory", "The program used more than {0} MiB of memory."},
      {"result.output", "The program printed or wrote more than {0} MiB."},
      {"result.processes", "The program ran more than {0} processes at once."},
      {"result.no-program", "The stages are tested by running a program, and this submission has only pictures."},
      {"result.matrices-right", "The matrices are right."},
      {"result.matrices-wrong", "{0} of {1} matrices are right."},
      {"result.matrices-none",
       "No matrix was found. Print a label such as '{0}' on a line of its own, then the four rows."},
      {"result.matrices-unchecked", "The matrices cannot be checked: {0}"},
      {"result.matrices-few", "\n{0} of {1} {2} matrices were printed"},
      {"result.matrix-unreadable", "\nline {0}: {1}"},
      {"result.matrix-surplus", "\nline {0}: {1} has no Transform: the scene has {2}"},
      {"result.matrix-transposed",
       "\nline {0}: {1} is transposed; with column vectors, a translation is the last column"},
      {"result.matrix-cell",
       "\nline {0}: {1}[{2}][{3}] (row {2}, column {3}, from 0): {4} is written, but the pipeline gives {5}"},
      {"caption.expected", "Expected"},
      {"caption.expected-fov", "Expected, with the {0} field of view"},
      {"caption.actual", "Actual"},
      {"caption.difference", "Difference: red is wrong, blue is forgiven"},
      {"caption.moment", "(at {0} s)"},

      // Stages: the name of each, and what to look at if its probe fails for no known reason
      {"stage.2d-fill", "2D fill"},
      {"hint.2d-fill",
       "Filling a flat triangle goes wrong. Test each pixel's centre against the three edges, for each triangle of the "
       "list, and use the emissive colour."},
      {"stage.screen", "Screen"},
      {"hint.screen",
       "A triangle straight in front of the camera lands in the wrong place. The screen matrix takes x from -1..1 to "
       "0..width, and y from -1..1 to height..0."},
      {"stage.projection", "Projection"},
      {"hint.projection",
       "Shapes at different distances have the wrong size. Check top and right against the Viewpoint's fieldOfView and "
       "the aspect ratio, and the divide by w."},
      {"stage.camera", "Camera"},
      {"hint.camera",
       "The picture goes wrong once the Viewpoint is moved and turned. The view matrix is the transposed rotation "
       "times the translation by minus the position. If Model fails too, check the rotation matrix, which both use."},
      {"stage.model", "Model"},
      {"hint.model",
       "One Transform puts its shape in the wrong place. Check the order T R S, and each sign in the matrix of a "
       "rotation about a slanted axis."},
      {"stage.hierarchy", "Hierarchy"},
      {"hint.hierarchy",
       "Transforms inside one another go wrong. On entering one, push parent * child; on leaving it, pop."},
      {"stage.depth", "Depth"},
      {"hint.depth",
       "The wrong surface is in front. Interpolate depth at each sample, compare it with the z-buffer's, and store it "
       "when it is nearer."},
      {"stage.color-interpolation", "Colour interpolation"},
      {"hint.color-interpolation",
       "Vertex colours are blended wrongly. Each vertex's weight is the area of the triangle opposite it, and "
       "colorIndex says which colour it has."},
      {"stage.perspective-correction", "Perspective correction"},
      {"hint.perspective-correction",
       "Colours slide on a surface that recedes. Divide each value by the vertex's depth in eye space, interpolate, "
       "and divide by the interpolated 1 / depth."},
      {"stage.texture", "Texture"},
      {"hint.texture",
       "A texture that faces the camera comes out wrong. Follow texCoordIndex, and remember that (0, 0) is the image's "
       "bottom left corner."},
      {"stage.transparency", "Transparency"},
      {"hint.transparency",
       "A transparent shape has the wrong colour. It should be colour * (1 - transparency) + behind * transparency."},
      {"stage.lighting", "Lighting"},
      {"hint.lighting",
       "Surfaces have the wrong brightness. The colour is emissiveColor plus, for each light, diffuseColor * max(0, N "
       ". L), with unit vectors and L pointing towards the light."},

      // Reports
      {"report.students.one", "{0} student"},
      {"report.students.many", "{0} students"},
      {"report.scenes.one", "{0} scene"},
      {"report.scenes.many", "{0} scenes"},
      {"report.or", "or"},
      {"report.out-of", "{0} of {1}"},
      {"report.student-summary", "{0}: {1} out of {2} ({3}), with {4} of {5} right"},
      {"report.class-summary", "{0}, {1}, out of {2}"},
      {"report.one-shard", "{0} of {1} (one shard)"},
      {"report.scene-summary", "Right for {0} of {1}"},
      {"report.stages", "Stages"},
      {"report.stage-legend",
       "Small test scenes try one stage each, and earn no points. A stage with ? cannot be judged until an earlier one "
       "is mended."},
      {"report.stages-right", "Every stage works."},
      {"report.fix-first", "Fix this first"},
      {"report.fix-later", "After the wrong scenes, fix this"},
      {"report.never-runs", "The program does not run"},
      {"report.would-mend", "Mending it should put {0} right:"},
      {"report.also-spoils", "It also stands in the way of {0}, where more may be wrong:"},
      {"report.spoils", "It stands in the way of {0}, where more may be wrong:"},
      {"report.mends-none", "No wrong scene of this assignment is known to depend on it."},
      {"report.probe-source", "The test scene, to try it yourself at {0}x{1}"},
      {"report.other-stages", "Other stages that fail"},
      {"report.findings", "What went wrong"},
      {"report.other-findings", "Then"},
      {"report.unexplained", "No known mistake explains these; the difference pictures show where to look."},
      {"report.log", "The end of the log"},
      {"report.figures", "Pixels: {0} differ, {1} wrong; PSNR {2} dB; SSIM {3}"},
      {"report.teacher-points", "Points set by the teacher: {0}, in place of the automatic {1}."},
      {"report.teacher-comment", "Teacher's comment: {0}"},
      {"report.teacher-legend", "* the teacher's points or comment"},
      {"report.student", "Student"},
      {"report.total", "Total"},
      {"report.passed", "Passed"},
      {"report.section", "Section"},
      {"report.no-section", "Other scenes"},
      {"report.points", "Points"},
      {"report.right", "Right"},
      {"report.summary", "Summary"},
      {"report.marks", "Marks"},
      {"report.spread", "Mean {0} ({1}), median {2}, lowest {3}, highest {4}."},
      {"report.mean", "Mean"},
      {"report.worth", "Out of"},
      {"report.hardest", "Hardest scenes, with how many got each right:"},
      {"report.stage", "Stage"},
      {"report.works", "Works"},
      {"report.fails", "Fails"},
      {"report.unjudged", "Not judged"},
      {"report.first-for", "To fix first"},
      {"report.commonest", "Commonest mistakes"},
      {"report.none", "None."},
      {"report.mistake", "Mistake"},
      {"report.student-count", "Students"},
      {"report.times", "Times"},
      {"report.meaning", "What it means"},
      {"report.legend-pass", "right"},
      {"report.legend-partial", "wrong, scoring half or more"},
      {"report.legend-wrong", "wrong"},
      {"report.legend-failed", "nothing to judge"},
      {"report.scene-links", "A scene's name leads to everyone's picture of it."},
      {"report.back", "The whole class"},
  });
  return kTexts;
}

}  // namespace x3drender::language
