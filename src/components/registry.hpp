#pragma once

#include "scene/node_registry.hpp"

namespace x3drender::components {

using scene::Fields;
using scene::NodeDefinition;
using scene::NodeTable;
using scene::Support;

/// Every node type. Each file FOLDER/NAME.cpp here defines `NodeTable NAME_nodes()`, and the build lists them all.
const scene::NodeRegistry& registry();

/// A `scene::NodeRegistry::FirstVersion`.
double first_version_with(std::string_view type_name);

}  // namespace x3drender::components
