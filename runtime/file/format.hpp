// The layout of a .bcsp file, shared by its writer and its reader.
#pragma once

#include <xxhash.h>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "runtime/kernels/layout.hpp"

/// The records of a .bcsp file, exactly as stored. docs/format.md is the specification.
namespace becc::format {

using rt::kAlignment;
using rt::kBlockBits;
using rt::kBlockWords;
using rt::kNone;
using rt::kWordBits;
using rt::words_for;

static_assert(std::endian::native == std::endian::little, "files are mapped, and they are little-endian");

constexpr std::array<char, 8> kMagic = {'\x89', 'B', 'C', 'S', 'P', '\r', '\n', '\x1a'};
constexpr uint32_t kVersion = 1;
constexpr int64_t kFirstSymbol = int64_t{1} << 32;

struct Header {
  std::array<char, 8> magic;
  uint64_t checksum;  // of every byte after it
  uint32_t version;
  uint32_t section_count;
  uint64_t file_size;
};

/// Of a whole file, at least a header long.
inline uint64_t checksum(std::span<const std::byte> file) {
  const std::span<const std::byte> covered = file.subspan(offsetof(Header, version));
  return XXH3_64bits(covered.data(), covered.size());
}

constexpr uint32_t tag(std::string_view name) {
  return std::bit_cast<uint32_t>(std::array{name[0], name[1], name[2], name[3]});
}

enum class Tag : uint32_t {
  kMeta = tag("META"),
  kText = tag("TEXT"),
  kVariables = tag("VARS"),
  kIntervals = tag("IVAL"),
  kSymbols = tag("SYMB"),
  kValues = tag("VALS"),
  kNodeSizes = tag("NODE"),
  kEdges = tag("EDGE"),
  kMatrices = tag("MATX"),
  kWords = tag("WORD"),
  kLists = tag("LIST"),
  kScopeStarts = tag("SCPS"),
  kScopeNodes = tag("SCPN"),
  kArrays = tag("ARRS"),
  kDimensions = tag("DIMS"),
};

struct Section {
  static constexpr uint32_t kOptional = 0;
  static constexpr uint32_t kRequired = 1;
  Tag tag;
  uint32_t flags;
  uint64_t offset;
  uint64_t size;
};

enum class Encoding : uint32_t { kBipartite, kHidden, kDual, kDouble, kTable };
constexpr std::array<std::string_view, 5> kEncodingNames = {"be", "hve", "dual", "double", "table"};

/// Nodes are the variables of the binary CSP: originals, then auxiliaries, then factors.
struct Meta {
  Encoding encoding;
  uint32_t refuted;
  uint32_t originals;
  uint32_t auxiliaries;
};

struct Range {
  uint32_t first;
  uint32_t count;
};

/// A variable of the source file.
struct Variable {
  static constexpr uint32_t kConstrained = 1;
  static constexpr uint32_t kSymbolic = 2;
  Range name;      // in TEXT
  Range declared;  // in IVAL
  uint32_t flags;
  uint32_t node;         // kNone if it is not constrained, or the file is refuted
  uint64_t first_value;  // in VALS
};

/// The cells of all arrays together, holes included.
constexpr uint64_t kMostCells = 2'000'000;

struct Array {
  Range name;        // in TEXT
  Range dimensions;  // in DIMS
};

struct Interval {
  int64_t low;
  int64_t high;
};

struct Edge {
  uint32_t row_node;  // never has more values than the column node
  uint32_t column_node;
  uint32_t matrix;
  uint32_t constraint;  // the source constraint, or kNone for an edge that several share
};

enum class Layout : uint32_t { kDense, kSparse };

struct Matrix {
  Layout layout;
  uint32_t rows;
  uint32_t columns;
  uint32_t pairs;   // if sparse, else 0
  uint64_t offset;  // in WORD if dense, in LIST if sparse
};

static_assert(sizeof(Header) == 32 && sizeof(Section) == 24 && sizeof(Meta) == 16 && sizeof(Variable) == 32 &&
              sizeof(Edge) == 16 && sizeof(Matrix) == 24);

}  // namespace becc::format
