#define ZLIB_CONST
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>

#include <algorithm>
#include <functional>

#include "frontend/text/bytes.hpp"
#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"

namespace becc {
namespace {

using namespace std::string_view_literals;

enum class Step { kMore, kStreamEnd, kCorrupt, kNoMemory, kUnknownOptions };
using Sink = std::function<void(std::string_view)>;

// The three libraries have streams of one shape (next_in, avail_in, next_out, avail_out).
struct Gzip {
  static constexpr const char* kName = "gzip";
  z_stream stream{};
  bool open() { return inflateInit2(&stream, MAX_WBITS + 16) == Z_OK; }
  void close() { inflateEnd(&stream); }
  Step step() {
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_STREAM_END) return Step::kStreamEnd;
    if (status == Z_MEM_ERROR) return Step::kNoMemory;
    return status == Z_OK ? Step::kMore : Step::kCorrupt;
  }
};

struct Bzip2 {
  static constexpr const char* kName = "bzip2";
  bz_stream stream{};
  bool open() { return BZ2_bzDecompressInit(&stream, 0, 0) == BZ_OK; }
  void close() { BZ2_bzDecompressEnd(&stream); }
  Step step() {
    const int status = BZ2_bzDecompress(&stream);
    if (status == BZ_STREAM_END) return Step::kStreamEnd;
    if (status == BZ_MEM_ERROR) return Step::kNoMemory;
    return status == BZ_OK ? Step::kMore : Step::kCorrupt;
  }
};

struct Xz {
  static constexpr const char* kName = "xz or lzma";
  static constexpr uint64_t kMaxMemory = uint64_t{1} << 30;
  lzma_stream stream{};
  bool open() { return lzma_stream_decoder(&stream, kMaxMemory, LZMA_CONCATENATED) == LZMA_OK; }
  void close() { lzma_end(&stream); }
  Step step() {
    const lzma_ret status = lzma_code(&stream, stream.avail_in == 0 ? LZMA_FINISH : LZMA_RUN);
    if (status == LZMA_STREAM_END) return Step::kStreamEnd;
    if (status == LZMA_MEM_ERROR || status == LZMA_MEMLIMIT_ERROR) return Step::kNoMemory;
    if (status == LZMA_OPTIONS_ERROR || (status == LZMA_FORMAT_ERROR && stream.total_in <= 1))
      return Step::kUnknownOptions;
    return status == LZMA_OK ? Step::kMore : Step::kCorrupt;
  }
};

struct Lzma : Xz {
  bool open() { return lzma_alone_decoder(&stream, kMaxMemory) == LZMA_OK; }
};

/// Text may start with `BZh` too. An archive goes on with its block size, and the mark of a block or of the
/// end.
bool is_bzip2(std::string_view head) {
  if (head.size() < 4 || !head.starts_with("BZh"sv) || head[3] < '1' || head[3] > '9') return false;
  const std::string_view mark = head.substr(4, 6);  // or as much as is left of it
  return "1AY&SY"sv.starts_with(mark) || "\x17\x72\x45\x38\x50\x90"sv.starts_with(mark);
}

/// The format has no magic number, but its header ends in bytes that no text has in any encoding: the top of
/// a size that is small or unknown, and then the zero with which the range coder starts.
bool is_lzma(std::string_view head) {
  constexpr unsigned char kMaxProperties = 224;
  if (head.starts_with("\x5d\0"sv)) return true;  // the usual properties, even if it is cut short
  return head.size() >= 14 && static_cast<unsigned char>(head[0]) <= kMaxProperties &&
         (head.substr(10, 4) == "\0\0\0\0"sv || head.substr(10, 4) == "\xff\xff\xff\0"sv) &&
         head.substr(1, 4) != "\0\0\0\0"sv;
}

/// Decodes the first stream of `input`, and returns the input that follows it.
template <class Codec>
std::span<char> decode_stream(std::span<char> input, const Sink& sink) {
  constexpr unsigned kChunk = 1U << 18;
  Codec codec;
  if (!codec.open()) throw std::bad_alloc();
  const std::unique_ptr<Codec, void (*)(Codec*)> closer(&codec, [](Codec* open) { open->close(); });
  auto& stream = codec.stream;
  Buffer<char> chunk(kChunk);
  while (true) {
    const auto offered = static_cast<unsigned>(std::min<size_t>(input.size(), kChunk));
    stream.next_in = reinterpret_cast<decltype(stream.next_in)>(input.data());
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(chunk.data());
    stream.avail_out = kChunk;
    const Step step = codec.step();
    input = input.subspan(offered - stream.avail_in);
    heed_stop();
    sink({chunk.data(), kChunk - stream.avail_out});
    if (step == Step::kStreamEnd) return input;
    if (step == Step::kNoMemory)
      unsupported(std::string("unpacking this ") + Codec::kName +
                  " archive takes too much memory; unpack it first");
    if (step == Step::kUnknownOptions)
      unsupported(std::string("this ") + Codec::kName +
                  " archive uses options that are not supported; unpack it first");
    if (step == Step::kCorrupt || (offered == 0 && stream.avail_out == kChunk)) {
      malformed(std::string("the ") + Codec::kName + " archive is cut short or damaged");
    }
  }
}

/// Output past `kKeptAtFirst` is only measured, then decoded again, so that an archive beyond the
/// limit is refused without filling memory.
template <class Codec>
Bytes decode(Bytes& archive) {
  constexpr size_t kKeptAtFirst = size_t{64} << 20;
  const auto decode_all = [&](const Sink& sink) {
    for (std::span<char> rest = archive.span(); !rest.empty();) {
      rest = decode_stream<Codec>(rest, sink);
      // Tapes and block devices pad with zeros.
      rest = {std::ranges::find_if(rest, [](char c) { return c != 0; }), rest.end()};
    }
  };
  Buffer<char> text;
  const auto keep = [&](std::string_view chunk) {
    text.resize(text.size() + chunk.size());
    std::copy_backward(chunk.begin(), chunk.end(), text.end());
  };
  size_t total = 0;
  decode_all([&](std::string_view chunk) {
    total += chunk.size();
    if (total > limits::kDecompressedBytes) {
      unsupported("the archive unpacks to more than " + std::to_string(limits::kDecompressedBytes >> 20) +
                  " MiB; unpack it first");
    }
    if (total <= kKeptAtFirst) keep(chunk);
  });
  if (total > kKeptAtFirst) {
    text = Buffer<char>();
    text.reserve(total);
    decode_all(keep);
  }
  return Bytes(std::move(text));
}

}  // namespace

Bytes decompress(Bytes bytes) {
  const std::string_view head = bytes.view();
  if (head.starts_with("\x1f\x8b"sv)) return decode<Gzip>(bytes);
  if (is_bzip2(head)) return decode<Bzip2>(bytes);
  if (head.starts_with("\xfd\x37zXZ\0"sv)) return decode<Xz>(bytes);
  for (const auto& [magic, name] : {std::pair("\x28\xb5\x2f\xfd"sv, "zstd"),
                                    {"PK\x03\x04"sv, "zip"},
                                    {"LZIP\0"sv, "lzip"},
                                    {"LZIP\1"sv, "lzip"},
                                    {"7z\xbc\xaf"sv, "7z"}}) {
    if (head.starts_with(magic))
      unsupported(std::string("a ") + name + " archive is not supported; unpack it first");
  }
  if (is_lzma(head)) return decode<Lzma>(bytes);
  return bytes;
}

}  // namespace becc
