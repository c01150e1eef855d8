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
  kBoundsVariables = tag("RNGS"),
  kViews = tag("VIEW"),
  kPrimitives = tag("PRIM"),
  kOperands = tag("OPND"),
  kClauseStarts = tag("CLST"),
  kLiterals = tag("LITS"),
  kObjective = tag("OBJV"),
  kWalk = tag("WALK"),
  kTrieLevels = tag("TRIE"),
  kMasks = tag("MASK"),
  kChildren = tag("KIDS"),
  kDetermined = tag("DETR"),
  kLeaves = tag("LEAF"),
  kGates = tag("GATE"),
  kInputs = tag("INPT"),
  kRules = tag("RULE"),
  kSwitched = tag("RLAX"),
  kOrigins = tag("ORIG"),
  kOneSolution = tag("ONCE"),
  kExtension = tag("EXTN"),
  kRelaxed = tag("LINR"),
  kProjection = tag("SHOW"),
  kRoles = tag("ROLE"),
  kPrices = tag("PRIC"),
  kRuleTexts = tag("RTXT"),
  kProbes = tag("PROB"),
  kCells = tag("CELL"),
};

struct Section {
  static constexpr uint32_t kOptional = 0;
  static constexpr uint32_t kRequired = 1;
  Tag tag;
  uint32_t flags;
  uint64_t offset;
  uint64_t size;
};

enum class Encoding : uint32_t { kBipartite, kHidden, kDual, kDouble, kTable, kDiagram, kSmartDiagram };
constexpr std::array<std::string_view, 7> kEncodingNames = {"be",    "hve",     "dual",         "double",
                                                            "table", "diagram", "smart-diagram"};

/// Nodes are the variables of the binary CSP: originals, then auxiliaries, then factors. The last auxiliaries
/// are the bounds of the bounds variables, two each.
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
  static constexpr uint32_t kBoundsVariable = 4;  // its node is the lower bound of a bounds variable
  Range name;                                     // in TEXT
  Range declared;                                 // in IVAL
  uint32_t flags;
  uint32_t node;         // kNone if it is not constrained, or the file is refuted
  uint64_t first_value;  // in VALS
};

/// The cells of all arrays together, holes included.
constexpr uint64_t kMaxCells = 2'000'000;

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

/// The limits that keep the primitives' arithmetic within 64 bits: on any operand, on the terms of one sign
/// in a sum, and on the times and sizes of tasks.
constexpr int64_t kMaxMagnitude = int64_t{1} << 62;
constexpr int64_t kMaxTotal = INT64_MAX - 4;
constexpr int64_t kMaxTime = int64_t{1} << 59;
/// Of one entry in a cost network, and of its number of functions.
constexpr int64_t kMaxCost = int64_t{1} << 40;
constexpr size_t kMaxCostFunctions = size_t{1} << 20;

constexpr bool is_moderate(rt::Int128 low, rt::Int128 high) {
  return -kMaxMagnitude <= low && low <= high && high <= kMaxMagnitude && high - low <= kMaxTotal;
}

/// The first bounds variable, which no constraint mentions. The runtime numbers its own passing clauses with
/// it.
constexpr Interval kEpochVariable{0, kMaxMagnitude};

/// An integer that depends on one node.
struct View {
  enum class Kind : uint32_t {
    kBounds,  // the bounds variable whose lower bound is the node, plus the argument
    kMapped,  // a value per index of the node, from VALS[argument] on
    kTest,    // 1 if the node has the index that is the argument, else 0
  };
  Kind kind;
  uint32_t node;
  int64_t argument;
};

struct Primitive {
  // clang-format off
  enum class Kind : uint32_t {
    kLinearLessEqual, kLinearNotEqual, kEqual,  // these three may have a condition
    kMaximum, kProduct, kElementBounds, kElementValues, kAllDifferent, kMatching, kInverse, kCircuit,
    kReachability, kLex, kTimetable, kEnergy, kEdgeFinding, kAllDifferentBounds, kCostNetwork,
    kDistinctLists,
  };
  // clang-format on
  Kind kind;
  uint32_t condition;  // it holds if this operand is at least `condition_bound`
  int64_t condition_bound;
  Range operands;    // in OPND
  Range parameters;  // in VALS
};

/// The node takes one of these values, within one word of its domain. For a bound: it stays below `values`.
struct LiteralRecord {
  uint32_t node;
  uint32_t word;
  uint64_t values;
};

/// The variable, declared or auxiliary, whose value is the cost.
struct Objective {
  uint32_t maximizes;
  uint32_t node;         // kNone if the file is refuted
  uint64_t first_value;  // in VALS, unless the node is a bounds variable
};

/// One column of a table's trie. A *place* is a trie node and a value of the variable. Its mask holds the
/// values of the next column that go on from there.
struct TrieLevel {
  static constexpr uint32_t kRoot = kNone;         // the table's first level
  static constexpr uint32_t kByPlace = kNone - 1;  // each place of the level before is a node of this one

  uint32_t variable;
  uint32_t next;
  uint32_t nodes;
  uint32_t first_child;  // in KIDS: the node for each place of the level before
  uint32_t first_mask;   // in MASK
};

/// Masks after the last, for the kernels to read past it.
constexpr size_t kMaskPadding = 64;
/// So that a walk's own masks have 32-bit positions.
constexpr size_t kMaxTrieLevels = size_t{1} << 24;

constexpr uint32_t mask_bytes(size_t widest_domain) {
  return std::bit_ceil(static_cast<uint32_t>(widest_domain + 7) / 8);
}

/// In the decision graph: the node takes any of these positions, which are indices, or the values of a bounds
/// variable.
struct Leaf {
  uint32_t node;
  uint32_t unused;
  int64_t low;
  int64_t high;
};

/// The inputs of a conjunction share no variable, and those of a choice no solution.
struct Gate {
  enum class Kind : uint32_t { kAllOf, kAnyOf };
  Kind kind;
  uint32_t end;  // of its inputs in INPT, which start where those of the gate before end
};

struct SourceRule {
  Range file;  // in TEXT
  uint32_t line;
};

/// A feature of a tree, or a variable that a rule defines.
struct Role {
  static constexpr uint32_t kAbstract = 1;
  static constexpr uint32_t kOptional = 2;
  uint32_t variable;
  uint32_t parent;  // or kNone
  uint32_t flags;
};

struct StoredPrice {
  Range list;  // its name, in TEXT
  uint32_t variable;
  uint32_t places;  // of the amount, after the decimal point
  int64_t value;
  int64_t amount;
};

/// A row of a rule's table. Or, with line 0, one way to violate the rule, in the variables of RLAX.
struct Probe {
  uint32_t rule;
  uint32_t line;
  Range cells;  // in CELL
};

struct Cell {
  uint32_t variable;
  uint32_t unused;
  int64_t value;
};

/// Where a constraint comes from.
struct Origin {
  uint32_t file;  // its position among the inputs
  uint32_t line;  // 0 if unknown
};

static_assert(sizeof(Origin) == 8 && sizeof(Leaf) == 24 && sizeof(Gate) == 8 && sizeof(SourceRule) == 12);
static_assert(sizeof(TrieLevel) == 20 && sizeof(Objective) == 16 && sizeof(View) == 16 &&
              sizeof(Primitive) == 32 && sizeof(LiteralRecord) == 16);
static_assert(sizeof(Header) == 32 && sizeof(Section) == 24 && sizeof(Meta) == 16 && sizeof(Variable) == 32 &&
              sizeof(Edge) == 16 && sizeof(Matrix) == 24);

}  // namespace becc::format
