// Writing small binary files, field by field.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>

namespace x3drender::test {

inline std::string little(int size, std::initializer_list<int64_t> numbers) {
  std::string bytes;
  for (const int64_t number : numbers) {
    for (int i = 0; i < size; ++i) bytes += static_cast<char>(number >> (8 * i));
  }
  return bytes;
}

inline std::string big(int size, std::initializer_list<int64_t> numbers) {
  std::string bytes;
  for (const int64_t number : numbers) {
    for (int i = size - 1; i >= 0; --i) bytes += static_cast<char>(number >> (8 * i));
  }
  return bytes;
}

inline std::string octets(std::initializer_list<int64_t> numbers) { return little(1, numbers); }

struct GifPart {
  std::string indices;  // a digit for each pixel, as they are stored
  int left = 0, top = 0, width = 1;
  int centiseconds = 10, disposal = 1, transparent = -1;
  bool interlaced = false;
  std::string palette;  // of four colours, if it has its own
};

/// The palette is red, green, blue and white, and the background is blue.
inline std::string gif_file(int width, int height, std::initializer_list<GifPart> frames) {
  std::string file =
      "GIF89a" + little(2, {width, height}) + octets({0x81, 2, 0}) + big(3, {0xFF0000, 0x00FF00, 0x0000FF, 0xFFFFFF});
  for (const GifPart& f : frames) {
    file += octets({'!', 0xF9, 4, f.disposal << 2 | (f.transparent >= 0 ? 1 : 0)}) + little(2, {f.centiseconds}) +
            octets({f.transparent, 0, ','}) + little(2, {f.left, f.top, f.width, std::ssize(f.indices) / f.width}) +
            octets({(f.interlaced ? 0x40 : 0) | (f.palette.empty() ? 0 : 0x81)}) + f.palette;
    // With 7-bit indices the first codes are bytes: 128 clears the table and 129 ends.
    file += octets({7, std::ssize(f.indices) + 2, 128});
    for (const char digit : f.indices) file += static_cast<char>(digit - '0');
    file += octets({129, 0});
  }
  return file + ";";
}

}  // namespace x3drender::test
