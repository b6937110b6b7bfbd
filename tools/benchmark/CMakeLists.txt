# The frame benchmark. tools/benchmark/run builds and runs it.
# Both libraries only dispatch, so the Mesa behind them can be chosen at run time.
find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
add_executable(frame_race EXCLUDE_FROM_ALL)
x3drender_configure(frame_race)
x3drender_add_folders(frame_race .)
target_link_libraries(frame_race PRIVATE x3drender OpenGL::OpenGL OpenGL::EGL)
