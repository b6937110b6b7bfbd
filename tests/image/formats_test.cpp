#include <random>

#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/program.hpp"
#include "x3drender/image.hpp"

namespace x3drender::test {
namespace {

/// Stripes of blank, sparse, smooth, speckled and random rows, which between them make every kind of DEFLATE block.
Image varied_picture(int width, int height, int channels, unsigned seed = 1) {
  Image image(width, height, channels);
  std::minstd_rand random(seed);
  for (int y = 0; y < height; ++y) {
    const int kind = y * 6 / height;
    uint8_t* row = image.at(0, y);
    for (int i = 0; i < width * channels; ++i) {
      row[i] = kind < 3 ? 40 : kind == 3 ? i * y / 50 : kind == 4 ? random() % 3 : random() >> 8;
      if (kind == 2 && random() % 800 == 0) row[i] = random() >> 8;
    }
  }
  return image;
}

Image read_back(const std::string& bytes) { return decode_image(bytes, {"picture"}); }

}  // namespace

TEST_CASE("lossless formats give back the same pixels") {
  const ImageFormat format = GENERATE(ImageFormat::kPng, ImageFormat::kBmp, ImageFormat::kTga, ImageFormat::kPpm);
  for (const Image& image : {varied_picture(1, 1, 3), varied_picture(37, 21, 3)}) {
    CHECK(read_back(encode_image(image, {format})) == image);
  }
}

TEST_CASE("PNG keeps one to four channels, in pictures of many bands") {
  const int channels = GENERATE(1, 2, 3, 4);
  for (const Image& image : {varied_picture(701, 450, channels), varied_picture(16'000, 19, channels)}) {
    CHECK((read_back(encode_image(image)) == image));
  }
}

TEST_CASE("a PNG's checksums satisfy zlib, and its rows are the picture's") {
  const Image image = varied_picture(640, 700, 3);
  const Outcome python = run_command({"/usr/bin/python3", "-c", R"(
import struct, sys, zlib, numpy
file, at, stream = sys.stdin.buffer.read(), 8, b""
while at < len(file):
    size, = struct.unpack_from(">I", file, at)
    body = file[at + 4:at + 8 + size]
    assert struct.unpack_from(">I", file, at + 8 + size)[0] == zlib.crc32(body)
    stream += body[4:] if body.startswith(b"IDAT") else b""
    at += size + 12
rows = numpy.frombuffer(zlib.decompress(stream), numpy.uint8).reshape(700, -1)
assert (rows[:, 0] == 2).all()
sys.stdout.buffer.write(rows[:, 1:].cumsum(0, numpy.uint8).tobytes()))"},
                                     {.input = encode_image(image)});
  INFO(python.err);
  CHECK((python.out == std::string(image.pixels.begin(), image.pixels.end())));
}

TEST_CASE("a wide picture of flat colour with specks is kept whole") {
  Image image(16'000, 20, 4);
  std::minstd_rand random(5);
  for (size_t i = 0; i < image.pixels.size(); i += 1 + random() % 1500) image.pixels[i] = random() >> 8;
  CHECK((read_back(encode_image(image)) == image));
}

TEST_CASE("a sparse picture is kept whole, with repeats of every length and distance") {
  Image image(16'000, 8, 4);
  std::minstd_rand random(7);
  uint8_t* row = image.at(0, 0);
  for (size_t i = 0; i < 600; ++i) row[i] = 1 + random() % 255;
  // They begin near, and end beyond DEFLATE's window.
  for (size_t length = 1, at = 601; length < 280; at += 1 + length++)
    std::copy_n(row + random() % 300, length, row + at);
  for (int y = 1; y < image.height; ++y) std::copy_n(row, 4 * image.width, image.at(0, y));
  CHECK((read_back(encode_image(image)) == image));
}

TEST_CASE("a PNG's bytes do not depend on the number of threads", "[threads]") {
  const Image image = varied_picture(900, 800, 3);
  CHECK((encode_image(image, {.threads = 1}) == encode_image(image, {.threads = 4})));
}

TEST_CASE("JPEG is close, and lays alpha over black") {
  Image image(16, 16, 4);
  for (size_t i = 0; i < image.pixels.size(); ++i) image.pixels[i] = std::array{200, 100, 0, 128}[i % 4];
  const Image back = read_back(encode_image(image, {ImageFormat::kJpeg}));
  CHECK(back.at(8, 8)[0] == Approx(100).margin(2));
  CHECK(back.at(8, 8)[1] == Approx(50).margin(2));
  CHECK(back.at(8, 8)[2] == Approx(0).margin(2));
}

TEST_CASE("a picture that is cut short is refused") {
  const ImageFormat format = GENERATE(ImageFormat::kPng, ImageFormat::kBmp, ImageFormat::kTga, ImageFormat::kPpm,
                                      ImageFormat::kJpeg, ImageFormat::kGif);
  const std::string whole = encode_image(varied_picture(24, 20, 3), {format});
  for (size_t size = 0; size + 13 < whole.size(); size += 7) {
    INFO("format " << static_cast<int>(format) << ", " << size << " of " << whole.size());
    CHECK_THROWS_AS(read_back(whole.substr(0, size)), Error);
  }
}

TEST_CASE("a damaged picture gives an error or a picture within the limits") {
  const ImageFormat format = GENERATE(ImageFormat::kPng, ImageFormat::kBmp, ImageFormat::kTga, ImageFormat::kPpm,
                                      ImageFormat::kJpeg, ImageFormat::kGif);
  const std::string whole = encode_image(varied_picture(12, 10, 3), {format});
  std::minstd_rand random(7);
  for (int trial = 0; trial < 300; ++trial) {
    std::string bytes = whole;
    bytes[random() % bytes.size()] = static_cast<char>(random());
    try {
      const Image image = decode_image(bytes, {}, {.texture_side = 64});
      REQUIRE(std::max(image.width, image.height) <= 64);
    } catch (const Error& error) {
      REQUIRE(!error.diagnostic().message.empty());
    }
  }
}

TEST_CASE("a JPEG whose Huffman table has too many codes is refused") {
  std::string jpeg = encode_image(varied_picture(12, 10, 3), {ImageFormat::kJpeg});
  jpeg.replace(jpeg.find("\xFF\xC4") + 5, 16, 16, '\xFF');
  CHECK_THROWS_WITH(read_back(jpeg), contains("damaged"));
}

TEST_CASE("a progressive CMYK JPEG is read as RGB") {
  // ImageMagick's gradient, from red at the top to blue at the bottom.
  const Image image = load_image(source_path("tools/fuzz/seeds/picture-cmyk.jpg"));
  REQUIRE(image.channels == 3);
  CHECK((image.at(4, 0)[0] > 235 && image.at(4, 0)[1] < 20 && image.at(4, 0)[2] < 20));
  CHECK((image.at(4, 6)[0] < 20 && image.at(4, 6)[1] < 20 && image.at(4, 6)[2] > 235));
}

TEST_CASE("a picture's size is checked before it is decoded") {
  std::string png = encode_image(Image(1, 1, 3));
  png[17] = 1;  // 65537 columns
  CHECK_THROWS_WITH(read_back(png), contains("texture-side"));
  CHECK_THROWS_AS(read_back("P6 20000 1 255 "), LimitError);
  CHECK_THROWS_WITH(decode_image(encode_image(Image(9, 9, 1)), {}, {.texture_pixels = 80}), contains("texture-pixels"));
}

TEST_CASE("a PNG that inflates far beyond its size is refused") {
  std::string png = encode_image(Image(4000, 3000, 1));
  png.replace(16, 8, std::string("\0\0\0\1\0\0\0\1", 8));
  CHECK_THROWS_WITH(read_back(png), contains("damaged"));
}

TEST_CASE("text and 16-bit Netpbm files are scaled to 8 bits") {
  CHECK(read_back("P3\n# a comment\n1 1 15\n15 0 5\n").pixels == std::vector<uint8_t>{255, 0, 85});
  CHECK(read_back("P5 2 1 65535\n\xFF\xFF\x80\x80").pixels == std::vector<uint8_t>{255, 128});
}

TEST_CASE("other formats are refused by listing those that are read") {
  CHECK_THROWS_WITH(read_back("<svg xmlns='x'></svg>"), contains("picture: error: this is not a PNG, JPEG"));
}

TEST_CASE("save_image takes the format from the name") {
  const TempDir folder;
  const Image image = varied_picture(5, 4, 3);
  save_image(image, folder / "a.BMP");
  CHECK(read_file(folder / "a.BMP").starts_with("BM"));
  CHECK(load_image(folder / "a.BMP") == image);
  CHECK_THROWS_WITH(save_image(image, folder / "a.tiff"), contains("'.tiff' is not a picture format"));
  CHECK_THROWS_AS(save_image(Image(), folder / "a.png"), UsageError);
}

TEST_CASE("with_channels spreads grey, adds alpha and lays over black") {
  Image image(1, 1, 2);
  image.pixels = {200, 51};
  CHECK(with_channels(image, 4).pixels == std::vector<uint8_t>{200, 200, 200, 51});
  CHECK(with_channels(image, 3).pixels == std::vector<uint8_t>{40, 40, 40});
  CHECK(with_channels(with_channels(image, 1), 4).pixels == std::vector<uint8_t>{40, 40, 40, 255});
}

TEST_CASE("with_channels makes grey by the luma of Rec. 601") {
  Image primaries(3, 1, 3);
  primaries.pixels = {200, 0, 0, 0, 200, 0, 0, 0, 200};
  CHECK(with_channels(primaries, 1).pixels == std::vector<uint8_t>{60, 117, 23});  // 0.299, 0.587 and 0.114
}

}  // namespace x3drender::test
