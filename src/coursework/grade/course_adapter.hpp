#pragma once

#include <string_view>

namespace x3drender::grading {

/// The build copies course_adapter.py into the library, so that it works wherever it is put.
std::string_view course_adapter_source();
/// Never run. The first release took its adapter into each fork's fingerprint, so its marks are recognised by this.
std::string_view first_release_adapter_source();

}  // namespace x3drender::grading
