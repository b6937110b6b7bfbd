// The kinds of each format. Files are written here from the specifications, or else by Pillow or ImageMagick.
#include <map>

#include "image/codec.hpp"
#include "support/bytes.hpp"
#include "support/catch.hpp"
#include "support/files.hpp"

namespace x3drender::test {
namespace {

/// "RRGGBB RRGGBB / ...", with two digits for each channel that it has.
std::string hex_rows(const Image& image) {
  std::string text;
  for (size_t i = 0; i < image.pixels.size(); ++i) {
    if (i > 0 && i % image.channels == 0) text += i / image.channels % image.width == 0 ? " / " : " ";
    text += {"0123456789ABCDEF"[image.pixels[i] >> 4], "0123456789ABCDEF"[image.pixels[i] & 15]};
  }
  return text;
}

std::string shown(const std::string& file) { return hex_rows(decode_image(file, {})); }

struct AsTexture {
  explicit AsTexture(const std::string& file) : image(image::decode_texture(file, {}, {}, report)) {}
  image::Decoding report;
  Image image;
};

std::string seed_picture(const std::string& name) { return read_file(source_path("tools/fuzz/seeds/picture" + name)); }

std::string bmp_around(const std::string& headers, const std::string& pixels) {
  return "BM" + little(4, {0, 0, 14 + std::ssize(headers)}) + headers + pixels;
}

std::string bmp_file(int width, int height, int bits, int compression, const std::string& table,
                     const std::string& pixels) {
  return bmp_around(
      little(4, {40, width, height}) + little(2, {1, bits}) + little(4, {compression, 0, 0, 0, 0, 0}) + table, pixels);
}

std::string tga_file(int kind, int width, int height, int bits, int descriptor, const std::string& rest,
                     const std::string& palette_fields = std::string(5, '\0')) {
  return octets({0, palette_fields[4] != 0 ? 1 : 0, kind}) + palette_fields + little(2, {0, 0, width, height}) +
         octets({bits, descriptor}) + rest;
}

std::string sgi_file(int storage, int sample_bytes, int width, int height, int planes, const std::string& rest) {
  std::string header = octets({1, 0xDA, storage, sample_bytes}) + big(2, {3, width, height, planes});
  header.resize(512);
  return header + rest;
}

std::string dds_file(int width, int height, std::string format, const std::string& rest) {
  format.resize(48);
  return "DDS " + little(4, {124, 0x1007, height, width}) + std::string(56, '\0') + little(4, {32}) + format + rest;
}

std::string dds_coded(int width, const std::string& code, const std::string& rest) {
  return dds_file(width, 1, little(4, {4}) + code, rest);
}

/// One uncompressed strip of 8-bit grey, unless `tags` say otherwise. `more` lies at offset 8.
std::string tiff_file(int width, int height, const std::string& strip, std::map<int, int> tags = {},
                      const std::string& more = "") {
  const int start = 8 + static_cast<int>(more.size()), size = static_cast<int>(strip.size());
  tags.insert({{256, width}, {257, height}, {258, 8}, {262, 1}, {273, start}, {279, size}});
  std::string file = "II" + little(2, {42}) + little(4, {start + size}) + more + strip + little(2, {std::ssize(tags)});
  for (const auto& [tag, value] : tags) {
    file += little(2, {tag, 3}) + little(4, {tag == 320 ? std::ssize(more) / 2 : 1, value});
  }
  return file + little(4, {0});
}

}  // namespace

TEST_CASE("files from other encoders give the pattern that they were made from") {
  const auto [name, channels, margin] = GENERATE(table<std::string, int, int>({{"-alpha.webp", 4, 0},
                                                                               {"-animated.webp", 4, 0},
                                                                               {"-lossy.webp", 3, 40},
                                                                               {"-lzw.tif", 4, 0},
                                                                               {"-tiled.tif", 4, 0},
                                                                               {"-jpeg.tif", 3, 40},
                                                                               {"-runs.sgi", 4, 0},
                                                                               {"-runs.bmp", 3, 0},
                                                                               {"-palette.tga", 3, 0},
                                                                               {"-masks.dds", 4, 0},
                                                                               {"-dxt5.dds", 4, 48},
                                                                               {"-interlaced.png", 4, 0},
                                                                               {"-progressive.jpg", 3, 8}}));
  CAPTURE(name);
  const AsTexture texture(seed_picture(name));
  const Image& image = texture.image;
  CHECK(texture.report.fault.empty());
  REQUIRE(std::array{image.width, image.height, image.channels} == std::array{19, 5, channels});
  int worst = 0;
  for (int i = 0; i < 19 * 5 * channels; ++i) {
    const int x = i / channels % 19, y = i / channels / 19;
    worst = std::max(worst, std::abs(image.pixels[i] - std::array{13 * x, 60 * y, 200, 255 - 10 * x}[i % channels]));
  }
  CHECK(worst <= margin);
  CHECK_THROWS_WITH(shown(seed_picture(name).substr(0, 45)), contains("damaged"));
}

TEST_CASE("BMP: palettes, run lengths, masks and row order") {
  const std::string palette = little(4, {0x000011, 0x220000, 0x003300});
  CHECK(shown(bmp_around(little(4, {12}) + little(2, {2, 1, 1, 1}) + little(3, {0x000011, 0x220000}),
                         little(4, {0x80}))) == "220000 000011");
  CHECK(shown(bmp_file(1, 2, 4, 0, palette, little(4, {0x10, 0x20}))) == "003300 / 220000");
  CHECK(shown(bmp_file(1, -2, 8, 0, palette, little(4, {1, 2}))) == "220000 / 003300");
  CHECK(shown(bmp_file(3, 2, 4, 2, palette, octets({3, 0x12, 0, 0, 0, 3, 0x20, 0x10, 0, 1}))) ==
        "003300 000011 220000 / 220000 003300 220000");
  CHECK(shown(bmp_file(2, 2, 8, 1, palette, octets({0, 2, 1, 1, 9, 2, 0, 1}))) == "000011 003300 / 000011 000011");
  CHECK(shown(bmp_file(2, 1, 16, 0, "", little(2, {0x7C00, 0x0210}))) == "FF0000 008484");
  CHECK(shown(bmp_file(2, 1, 16, 3, little(4, {0xF800, 0x7E0, 0x1F}), little(2, {0x07E0, 0x8000}))) == "00FF00 840000");
  CHECK(shown(bmp_file(1, 1, 32, 6, little(4, {0xFF, 0xFF00, 0xFF0000, 0xFF000000}), octets({1, 2, 3, 4}))) ==
        "01020304");
  CHECK(shown(bmp_file(1, 1, 32, 0, "", octets({1, 2, 3, 0}))) == "030201FF");
  CHECK_THROWS_WITH(shown(bmp_file(1, 1, 0, 5, "", "")), contains("a BMP with compression 5"));
}

TEST_CASE("TGA: 16 bits, palettes, run lengths and origins") {
  const std::string levels = octets({1, 2, 3, 4});
  CHECK(shown(tga_file(3, 2, 2, 8, 0x00, levels)) == "03 04 / 01 02");
  CHECK(shown(tga_file(3, 2, 2, 8, 0x10, levels)) == "04 03 / 02 01");
  CHECK(shown(tga_file(3, 2, 2, 8, 0x30, levels)) == "02 01 / 04 03");
  CHECK(shown(tga_file(11, 2, 2, 8, 0x20, octets({0x82, 7, 0, 9}))) == "07 07 / 07 09");
  CHECK(shown(tga_file(3, 2, 1, 16, 8, levels)) == "0102 0304");
  CHECK(shown(tga_file(2, 2, 1, 16, 0, little(2, {0xFC00, 0x001F}))) == "FF0000 0000FF");
  CHECK(shown(tga_file(2, 2, 1, 16, 1, little(2, {0xFC00, 0x001F}))) == "FF0000FF 0000FF00");
  const std::string from_five = little(2, {5, 2}) + octets({24}), palette = little(3, {0x112233, 0x445566});
  CHECK(shown(tga_file(1, 2, 1, 8, 0, palette + octets({6, 5}), from_five)) == "445566 112233");
  CHECK_THROWS_WITH(shown(tga_file(1, 1, 1, 8, 0, palette + octets({4}), from_five)), contains("not in its palette"));
}

TEST_CASE("SGI: planes from the bottom, 16 bits and run lengths") {
  CHECK(shown(sgi_file(0, 1, 1, 2, 2, octets({1, 2, 3, 4}))) == "0204 / 0103");
  CHECK(shown(sgi_file(0, 2, 1, 1, 3, big(2, {0x1101, 0x2202, 0x3303}))) == "112233");
  const std::string runs = big(4, {520, 10}) + big(2, {2, 0xAAAA, 0x81, 0xBBBB, 0});
  CHECK(shown(sgi_file(1, 2, 3, 1, 1, runs)) == "AA AA BB");
  CHECK_THROWS_WITH(shown(sgi_file(1, 2, 1, 1, 1, runs)), contains("do not add up"));
}

TEST_CASE("DDS: masks, blocks and the DX10 header") {
  CHECK(shown(dds_file(1, 1, little(4, {0x41, 0, 16, 0xF00, 0xF0, 0xF, 0xF000}), little(2, {0x4123}))) == "11223344");
  CHECK(shown(dds_file(1, 1, little(4, {0x20001, 0, 16, 0xFF, 0, 0, 0xFF00}), octets({7, 9}))) == "0709");
  CHECK(shown(dds_file(1, 1, little(4, {2, 0, 8, 0, 0, 0, 0xFF}), octets({7}))) == "FF07");

  const std::string falling = little(2, {0xF800, 0x001F, 0xE4, 0}), rising = little(2, {0, 0x8000, 0xE4, 0});
  CHECK(shown(dds_coded(5, "DXT1", falling + falling)) == "FF0000FF 0000FFFF AA0055FF 5500AAFF FF0000FF");
  CHECK(shown(dds_coded(4, "DXT1", rising)) == "000000FF 840000FF 420000FF 00000000");
  CHECK(shown(dds_coded(4, "DXT3", little(8, {0xF821}) + rising)) == "00000011 84000022 2C000088 580000FF");
  const std::string eight = octets({70, 0}) + little(6, {07210}), six = octets({0, 50}) + little(6, {07621});
  CHECK(shown(dds_coded(2, "DXT5", eight + falling)) == "FF000046 0000FF00");
  CHECK(shown(dds_coded(4, "ATI1", eight)) == "46 00 3C 0A");
  CHECK(shown(dds_coded(4, "ATI2", eight + six)) == "463200 000A00 3C0000 0AFF00");
  CHECK(shown(dds_coded(2, "BC4S", octets({127, -127}) + little(6, {010}))) == "FF 00");

  CHECK(shown(dds_coded(1, "DX10", little(4, {87, 3, 0, 1, 0, 0x44112233}))) == "11223344");
  CHECK_THAT(AsTexture(dds_coded(1, "DX10", little(4, {61, 3, 4, 1, 0, 0}))).report.fault, contains("cube map"));
  CHECK_THROWS_WITH(shown(dds_coded(1, "DX10", little(4, {98, 3, 0, 1, 0}))), contains("a DDS in BC7"));
  CHECK_THROWS_WITH(shown(dds_coded(1, "PTC4", "")), contains("'PTC4', which is not read"));
}

TEST_CASE("TIFF: depths, palettes, alpha and orientations") {
  CHECK(shown(tiff_file(3, 1, octets({0xA0}), {{258, 1}, {262, 0}})) == "00 FF 00");
  CHECK(shown(tiff_file(2, 1, little(2, {0x1234, 0xFFFF}), {{258, 16}})) == "12 FF");
  CHECK(shown(tiff_file(3, 1, octets({-2, 9}), {{259, 32773}})) == "09 09 09");
  CHECK(shown(tiff_file(2, 1, octets({0x80}), {{258, 1}, {262, 3}, {320, 8}},
                        little(2, {0x1111, 0x2222, 0x3333, 0x4444, 0x5555, 0x6666}))) == "224466 113355");
  CHECK(shown(tiff_file(1, 1, octets({0x11, 0x33}), {{277, 2}, {338, 2}})) == "1133");
  CHECK(shown(tiff_file(1, 1, octets({0x11, 0x33}), {{277, 2}, {338, 1}})) == "5533");
  CHECK(shown(tiff_file(1, 1, octets({255, 0, 0, 0}), {{262, 5}, {277, 4}})) == "00FFFF");
  const std::array upright{"01 02 03 / 04 05 06",   "03 02 01 / 06 05 04",   "06 05 04 / 03 02 01",
                           "04 05 06 / 01 02 03",   "01 04 / 02 05 / 03 06", "04 01 / 05 02 / 06 03",
                           "06 03 / 05 02 / 04 01", "03 06 / 02 05 / 01 04"};
  for (int i = 0; i < 8; ++i) CHECK(shown(tiff_file(3, 2, octets({1, 2, 3, 4, 5, 6}), {{274, i + 1}})) == upright[i]);
  CHECK_THROWS_WITH(shown(tiff_file(1, 1, "x", {{339, 2}})), contains("signed samples, which is not read"));
  CHECK_THROWS_WITH(shown(tiff_file(1, 1, "x", {{259, 8}, {322, 65520}, {323, 65520}})), contains("tiles do not fit"));
}

TEST_CASE("GIF: a small frame, interlacing, a local palette and transparency") {
  CHECK(shown(gif_file(2, 2, {{"0", 1, 1}})) == "0000FFFF 0000FFFF / 0000FFFF FF0000FF");
  CHECK(shown(gif_file(3, 1, {{.indices = "01", .width = 2, .transparent = 0}})) == "00000000 00FF00FF 00000000");
  CHECK(shown(gif_file(0, 0, {{"1"}})) == "00FF00FF");
  CHECK(shown(gif_file(1, 4, {{.indices = "0123", .interlaced = true, .palette = big(3, {1, 2, 3, 4})}})) ==
        "000001FF / 000003FF / 000002FF / 000004FF");
}

TEST_CASE("a GIF that is cut short is a texture of its whole rows, and no picture") {
  std::string file = gif_file(1, 3, {{"013"}});
  file.resize(file.size() - 4);
  const AsTexture texture(file);
  CHECK(hex_rows(texture.image) == "FF0000FF / 00FF00FF / 0000FFFF");
  CHECK_THAT(texture.report.fault, contains("cut short"));
  CHECK_THROWS_WITH(shown(file), contains("cut short"));
}

TEST_CASE("a progressive JPEG is a texture wherever it is cut after its first scan") {
  const std::string whole = seed_picture("-progressive.jpg");
  for (size_t size = whole.find("\xFF\xC4", whole.find("\xFF\xDA")); size + 2 < whole.size(); ++size) {
    CAPTURE(size);
    const AsTexture texture(whole.substr(0, size));
    REQUIRE_THAT(texture.report.fault, contains("cut short"));
    REQUIRE(texture.image.at(4, 2)[2] > texture.image.at(4, 2)[0] + 100);  // blue, not the grey of a gap
  }
}

TEST_CASE("each of a PNG's checksums is checked, and the picture is still read") {
  // One grey pixel of 0x7F in a stored block. The sums are zlib's.
  const std::string start = "\x89PNG\r\n\x1A\n" + big(4, {13}) + "IHDR" + big(4, {1, 1}) + octets({8, 0, 0, 0, 0}) +
                            big(4, {0x3A7E9B55, 13}) + "IDAT" + octets({0x78, 1, 1, 2, 0, 0xFD, 0xFF, 0, 0x7F});
  const std::string end = big(4, {0}) + "IEND" + big(4, {0xAE426082});
  CHECK(AsTexture(start + big(4, {0x00810080, 0x7C4B6CA3}) + end).report.fault.empty());
  CHECK_THAT(AsTexture(start + big(4, {0x00810080, 0}) + end).report.fault, contains("checksum of its IDAT chunk"));
  CHECK_THAT(AsTexture(start + big(4, {0, 0x71049E34}) + end).report.fault,
             contains("checksum of its compressed pixels"));
  CHECK_THAT(AsTexture(start + big(4, {0x00810080, 0x7C4B6CA3})).report.fault, contains("cut short"));
  CHECK(shown(start + big(4, {0, 0}) + end) == "7F");
}

TEST_CASE("a few bytes that claim a huge size are refused") {
  const int side = GENERATE(16'000, 60'000);
  std::string jpeg = seed_picture("-progressive.jpg");
  jpeg.replace(jpeg.find("\xFF\xC2") + 5, 4, big(2, {side, side}));
  for (const std::string& file :
       {bmp_file(side, side, 8, 1, "", "xx"), tga_file(10, side, side, 24, 0, "xxxx"),
        sgi_file(1, 1, side, side, 4, "x"), dds_file(side, side, little(4, {4}) + "DXT1", "x"),
        tiff_file(side, side, "x", {{259, 8}}), gif_file(side, side, {{"0123"}}).substr(0, 47), jpeg}) {
    CAPTURE(file.substr(0, 2));
    CHECK_THROWS_WITH(AsTexture(file), contains(side > 16'384 ? "texture-side" : "damaged"));
  }
}

}  // namespace x3drender::test
