#include "core/shared_library.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

namespace x3drender {

SharedLibrary::SharedLibrary(const char* file, const std::string& needed_for, const SourceLocation& where)
    : file_(file), handle_(dlopen(file, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE)) {
  if (handle_ == nullptr) {
    throw Error(where, fmt::format("{} needs the library {}, which cannot be loaded; install it", needed_for, file));
  }
}

void* SharedLibrary::symbol(const char* name) const {
  void* const found = dlsym(handle_, name);
  if (found == nullptr) throw Error({file_}, fmt::format("this library lacks {}; install a later version", name));
  return found;
}

}  // namespace x3drender
