# Read by find_package(x3drender). The library is static, so its users link with what it needs.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(GIF)
find_dependency(JPEG)
find_dependency(TBB)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/x3drender-targets.cmake)
