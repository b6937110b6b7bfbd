// IndexedLineSet and PointSet. Their bindings are richer than X3D's, so where they have more than one material, or
// normals, each corner is given its own values.
#include <fmt/core.h>

#include "readers/vrml1/shapes.hpp"

namespace x3drender::readers::vrml1 {
namespace {

/// Where a corner stands, in each of the ways that a binding can count.
struct CornerPlace {
  size_t part, face, slot;
  int32_t point;
};

int32_t bound_choice(Binding binding, const Value& index, const CornerPlace& place) {
  using Per = Binding::Per;
  if (binding.per == Per::kShape) return 0;
  const size_t at = binding.per == Per::kPart ? place.part : binding.per == Per::kFace ? place.face : place.slot;
  if (binding.is_indexed && index.size() > 0) return index.as<int32_t>()[std::min(at, index.size() - 1)];
  return binding.per == Per::kVertex ? place.point : static_cast<int32_t>(at);
}

bool all_within(const std::vector<int32_t>& chosen, size_t count) {
  return std::ranges::all_of(chosen, [&](int32_t i) { return static_cast<size_t>(i) < count; });
}

std::vector<double> gathered(const Value& vectors, const std::vector<int32_t>& chosen) {
  std::vector<double> numbers;
  numbers.reserve(3 * chosen.size());
  for (const int32_t i : chosen) {
    const auto xyz = vectors.as<double>().subspan(size_t{3} * i, 3);
    numbers.insert(numbers.end(), xyz.begin(), xyz.end());
  }
  return numbers;
}

}  // namespace

/// For each corner, its entry in the state's lists.
struct Shapes::Corners {
  std::vector<int32_t> points, materials, normals;
};

void Shapes::add_corners(Use& use, const Corners& corners, bool are_lines) {
  const Statement& node = use.node;
  translation_.count(corners.points.size(), node.line);
  if (corners.points.empty()) return;
  const Value points = translation_.list(use.state.coordinates, "point", "MFVec3f");
  const Value normals = translation_.list(use.state.normals, "vector", "MFVec3f");
  const bool is_lit = !corners.normals.empty() && all_within(corners.normals, normals.size() / 3);
  add_shape(use, 0, 0, is_lit, [&] {
    Draft set = translation_.draft(are_lines ? "LineSet" : "PointSet", node);
    const auto vectors = [&](std::string_view type, std::string_view field, const std::vector<double>& numbers) {
      return translation_.draft(type, node).value(field, translation_.made(numbers, node)).done();
    };
    if (are_lines) set.value("vertexCount", Value::copy_of(std::vector<int32_t>(corners.points.size() / 2, 2)));
    if (!are_lines && corners.points.size() == points.size() / 3) {
      set.child("coord", shared_values(*use.state.coordinates, "Coordinate", "point", "MFVec3f"));
    } else {
      set.child("coord", vectors("Coordinate", "point", gathered(points, corners.points)));
    }
    if (is_lit) set.child("normal", vectors("Normal", "vector", gathered(normals, corners.normals)));
    if (!corners.materials.empty())
      set.child("color", appearances_.colors(use.state, &corners.materials, is_lit, node));
    return set.done();
  });
}

void Shapes::add_line_set(Use& use) {
  const Statement& node = use.node;
  const State& state = use.state;
  const Value coord_index = index_list(translation_, node, "coordIndex");
  if (coord_index.size() == 0) return;
  const Binding by_material = material_binding(state);
  const bool has_materials = by_material.per != Binding::Per::kShape;
  const bool has_normals = translation_.list(state.normals, "vector", "MFVec3f").size() > 0;
  if (!has_materials && !has_normals) {
    return add_shape(use, 0, 0, false, [&] {
      Draft set = translation_.draft("IndexedLineSet", node);
      set.value("coordIndex", coord_index);
      if (state.coordinates != nullptr)
        set.child("coord", shared_values(*state.coordinates, "Coordinate", "point", "MFVec3f"));
      return set.done();
    });
  }

  const Binding by_normal = translation_.binding(state.normal_binding, {Binding::Per::kVertex, true});
  const Value material_index = index_list(translation_, node, "materialIndex");
  const Value normal_index = index_list(translation_, node, "normalIndex");
  const auto materials = static_cast<uint32_t>(appearances_.materials(state).size());
  const size_t points = translation_.list(state.coordinates, "point", "MFVec3f").size() / 3;
  const auto index = coord_index.as<int32_t>();
  translation_.count(index.size(), node.line);
  Corners corners;
  size_t segment = 0, polyline = 0;
  for (size_t end = 1; end < index.size(); ++end) {
    if (index[end] == -1) ++polyline;
    if (index[end] == -1 || index[end - 1] == -1) continue;
    if (std::max<uint32_t>(index[end - 1], index[end]) >= points) {
      translation_.context().warn("indices out of range", node.line,
                                  fmt::format("IndexedLineSet's coordIndex reaches past the {} points in force, "
                                              "counted from 0; those lines are left out",
                                              points));
    } else {
      for (const size_t slot : {end - 1, end}) {
        const CornerPlace place{segment, polyline, slot, index[slot]};
        corners.points.push_back(index[slot]);
        if (has_materials) corners.materials.push_back(bound_choice(by_material, material_index, place) % materials);
        if (has_normals) corners.normals.push_back(bound_choice(by_normal, normal_index, place));
      }
    }
    ++segment;
  }
  add_corners(use, corners, true);
}

void Shapes::add_point_set(Use& use) {
  const State& state = use.state;
  const auto points = static_cast<int64_t>(translation_.list(state.coordinates, "point", "MFVec3f").size() / 3);
  const int64_t start = std::max(translation_.integer(&use.node, "startIndex", 0), 0);
  const int64_t count = translation_.integer(&use.node, "numPoints", -1);
  if (count > 0 && start + count > points) {
    translation_.context().warn("counts out of range", use.node.line,
                                fmt::format("PointSet asks for {} points from {}, but only {} are in force; what is "
                                            "missing is left out",
                                            count, start, points));
  }
  const bool has_materials = material_binding(state).per != Binding::Per::kShape;
  const size_t materials = appearances_.materials(state).size();
  const bool has_normals = state.normals != nullptr;
  const bool shares_normal =
      translation_.binding(state.normal_binding, {Binding::Per::kVertex}).per == Binding::Per::kShape;
  Corners corners;
  for (int64_t i = start; i < (count < 0 ? points : std::min(points, start + count)); ++i) {
    corners.points.push_back(static_cast<int32_t>(i));
    if (has_materials) corners.materials.push_back(static_cast<int32_t>(i % materials));
    if (has_normals) corners.normals.push_back(shares_normal ? 0 : static_cast<int32_t>(i));
  }
  add_corners(use, corners, false);
}

}  // namespace x3drender::readers::vrml1
