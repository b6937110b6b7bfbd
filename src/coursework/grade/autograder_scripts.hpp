// The build copies autograder_setup.sh and autograder_run.sh into the library.
#pragma once

#include <string_view>

namespace x3drender::grading {

std::string_view autograder_setup_script();
std::string_view autograder_run_script();

}  // namespace x3drender::grading
