// A library that few scenes need is loaded when it is first wanted, so that the others start no slower.
#pragma once

#include <string>

#include "x3drender/diagnostics.hpp"

namespace x3drender {

/// Once loaded it stays, so a function-local static is the way to hold one.
class SharedLibrary {
 public:
  /// `file` is its soname. Throws `Error` at `where`, with what it is `needed_for`, if it is not installed.
  SharedLibrary(const char* file, const std::string& needed_for, const SourceLocation& where);

  /// Throws `Error` if the library lacks it.
  void* symbol(const char* name) const;

 private:
  const char* file_;
  void* handle_;
};

/// The library's function of this name, with the type that its header declares.
#define X3DRENDER_FUNCTION(library, name) reinterpret_cast<decltype(&(name))>((library).symbol(#name))

}  // namespace x3drender
