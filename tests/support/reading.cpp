#include "support/reading.hpp"

#include <fmt/core.h>
#include <libdeflate.h>

namespace x3drender::test {

std::string outline(const scene::Node& node) {
  std::string fields;
  for (size_t i = 0; i < node.type().fields.size(); ++i) {
    const std::string_view name = node.type().fields[i].name;
    if (!node.is_set(name)) continue;
    fields.append(" ").append(name);
    for (const double number : node.value(i).as<double>()) fields += fmt::format(" {:g}", number);
    for (const int32_t number : node.value(i).as<int32_t>()) fields += fmt::format(" {}", number);
    for (const std::string& text : node.value(i).as<std::string>()) fields += fmt::format(" <{}>", text);
    for (const scene::Node* child : node.value(i).as<const scene::Node*>()) fields += " " + outline(*child);
  }
  return fmt::format("{}{{{}}}", node.type_name(), fields.erase(0, 1));
}

std::string outline(const Reading& reading) {
  std::string text;
  for (const scene::Node* node : reading.graph->root().children()) text += " " + outline(*node);
  return text.erase(0, 1);
}

std::string repeated(std::string_view text, size_t count) {
  std::string result;
  for (size_t i = 0; i < count; ++i) {
    for (const char c : text) {
      if (c == '@' || c == '^') {
        result += std::to_string(c == '@' ? i : i + 1);
      } else {
        result += c;
      }
    }
  }
  return result;
}

std::string zipped(const std::vector<std::pair<std::string, std::string>>& files) {
  const auto number = [](size_t value, int size) {
    std::string bytes;
    for (int i = 0; i < size; ++i) bytes += static_cast<char>(value >> (8 * i));
    return bytes;
  };
  std::string archive, directory;
  for (const auto& [name, content] : files) {
    // gzip has the same deflate stream, after 10 bytes and before its CRC and size.
    const std::string packed = gzipped(content);
    const std::string stream = packed.substr(10, packed.size() - 18);
    const std::string header = number(20, 4) + number(8, 2) + number(0, 4) + packed.substr(packed.size() - 8, 4) +
                               number(stream.size(), 4) + number(content.size(), 4) + number(name.size(), 4);
    directory.append("PK\1\2")
        .append(number(20, 2))
        .append(header)
        .append(10, '\0')
        .append(number(archive.size(), 4))
        .append(name);
    archive.append("PK\3\4").append(header).append(name).append(stream);
  }
  return archive + directory + "PK\5\6" + number(0, 4) + number(files.size(), 2) + number(files.size(), 2) +
         number(directory.size(), 4) + number(archive.size(), 4) + number(0, 2);
}

std::string gzipped(std::string_view bytes) {
  libdeflate_compressor* packer = libdeflate_alloc_compressor(1);
  std::string packed(libdeflate_gzip_compress_bound(packer, bytes.size()), '\0');
  packed.resize(libdeflate_gzip_compress(packer, bytes.data(), bytes.size(), packed.data(), packed.size()));
  libdeflate_free_compressor(packer);
  return packed;
}

}  // namespace x3drender::test
