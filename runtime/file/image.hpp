// Loading a .bcsp file.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "runtime/file/format.hpp"
#include "runtime/kernels/bits.hpp"

namespace becc::rt {

/// Adjacency lists: the partners of each value of one side of a sparse matrix, ascending.
struct Lists {
  const uint32_t* starts = nullptr;
  const uint32_t* partners = nullptr;

  std::span<const uint32_t> operator[](uint32_t value) const {
    return {partners + starts[value], partners + starts[value + 1]};
  }
};

/// A decision graph. Inputs number the leaves, and then the gates. Without gates there is none.
struct GraphSections {
  std::span<const format::Leaf> leaves;
  std::span<const format::Gate> gates;
  std::span<const uint32_t> inputs;

  [[nodiscard]] std::span<const uint32_t> inputs_of(uint32_t gate) const {
    return inputs.first(gates[gate].end).subspan(gate == 0 ? 0 : gates[gate - 1].end);
  }
};

/// A .bcsp file in memory, validated: every index in it may be followed without a check.
struct Image {
  /// These three throw `becc::Error`.
  static Image map(const std::string& path);
  static Image copy(std::span<const std::byte> bytes);
  /// A file that is a section of another.
  static Image within(const Image& outer, std::span<const std::byte> section);

  [[nodiscard]] uint32_t node_count() const { return static_cast<uint32_t>(node_sizes.size()); }
  /// Originals and auxiliaries; the nodes from here on are factors.
  [[nodiscard]] uint32_t variable_nodes() const { return meta.originals + meta.auxiliaries; }
  /// The nodes from here to the factors are the lower bounds of each bounds variable x, and of -x.
  [[nodiscard]] Node first_bound() const {
    return variable_nodes() - 2 * static_cast<uint32_t>(bounds_variables.size());
  }
  [[nodiscard]] bool is_bound(Node node) const { return node >= first_bound() && node < variable_nodes(); }
  [[nodiscard]] format::Interval declared_bounds(Node bound) const {
    return bounds_variables[(bound - first_bound()) / 2];
  }
  [[nodiscard]] bool has_only_tables() const { return views.empty(); }
  /// Distinct lists refuse so few solutions that search is best run as if on tables alone.
  [[nodiscard]] bool is_led_by_tables() const {
    const auto is_loose = [](const format::Primitive& each) {
      return each.kind == format::Primitive::Kind::kDistinctLists;
    };
    return has_only_tables() || (!edges.empty() && bounds_variables.empty() && clause_count() == 0 &&
                                 std::ranges::all_of(primitives, is_loose));
  }
  [[nodiscard]] std::span<const uint32_t> operands_of(const format::Primitive& primitive) const {
    return operands.subspan(primitive.operands.first, primitive.operands.count);
  }
  [[nodiscard]] std::span<const int64_t> parameters_of(const format::Primitive& primitive) const {
    return values.subspan(primitive.parameters.first, primitive.parameters.count);
  }
  [[nodiscard]] size_t clause_count() const { return clause_starts.empty() ? 0 : clause_starts.size() - 1; }
  [[nodiscard]] std::span<const format::LiteralRecord> clause(size_t number) const {
    return literals.subspan(clause_starts[number], clause_starts[number + 1] - clause_starts[number]);
  }
  /// Of a file with a walk.
  [[nodiscard]] uint32_t mask_bytes() const;
  /// The last source constraints are the primitives, in order.
  [[nodiscard]] size_t constraint_count() const { return scope_starts.size() - 1; }
  [[nodiscard]] std::span<const Node> scope(size_t constraint) const {
    return scope_nodes.subspan(scope_starts[constraint],
                               scope_starts[constraint + 1] - scope_starts[constraint]);
  }
  [[nodiscard]] std::string_view string(format::Range range) const {
    return {text.data() + range.first, range.count};
  }
  [[nodiscard]] std::span<const format::Interval> declared(const format::Variable& variable) const {
    return intervals.subspan(variable.declared.first, variable.declared.count);
  }
  /// Throws `becc::Error` for a number out of range.
  [[nodiscard]] const format::Variable& variable(size_t number) const;
  [[nodiscard]] bool declares(const format::Variable& variable, int64_t value) const;
  /// Throws `becc::Error` unless there is such a variable with such a value.
  void require_declared(size_t number, int64_t value) const;
  /// What the value indices of the variable's node stand for, ascending.
  [[nodiscard]] std::span<const int64_t> values_of(const format::Variable& variable) const {
    return values.subspan(variable.first_value, node_sizes[variable.node]);
  }
  /// Whether that primitive and the next are the two sums of one unconditional equation, which the compiler
  /// writes side by side.
  [[nodiscard]] bool starts_equation(size_t primitive) const;
  [[nodiscard]] const Word* dense_row(const format::Matrix& matrix, uint32_t row) const {
    return &words[matrix.offset + size_t{row} * words_for(matrix.columns)];
  }
  [[nodiscard]] Lists sparse_rows(const format::Matrix& matrix) const {
    return {&lists[matrix.offset], &lists[matrix.offset] + matrix.rows + 1};
  }
  /// Calls `visit(row, column)` for each allowed pair, row by row.
  template <class Visit>
  void for_each_pair(const format::Matrix& matrix, const Visit& visit) const {
    for (uint32_t row = 0; row < matrix.rows; ++row) {
      if (matrix.layout == format::Layout::kSparse) {
        for (const uint32_t column : sparse_rows(matrix)[row]) visit(row, column);
      } else {
        for_each_bit({dense_row(matrix, row), words_for(matrix.columns)},
                     [&](uint32_t column) { visit(row, column); });
      }
    }
  }

  std::shared_ptr<const void> owner;
  std::span<const std::byte> bytes;
  format::Header header{};
  std::span<const format::Section> sections;

  format::Meta meta{};
  std::span<const char> text;
  std::span<const format::Variable> variables;
  std::span<const format::Interval> intervals;
  std::span<const format::Range> symbols;
  std::span<const int64_t> values;
  std::span<const uint32_t> node_sizes;
  std::span<const format::Edge> edges;
  std::span<const format::Matrix> matrices;
  std::span<const Word> words;
  std::span<const uint32_t> lists;
  std::span<const uint32_t> scope_starts;
  std::span<const Node> scope_nodes;
  std::span<const format::Array> arrays;
  std::span<const uint32_t> dimensions;
  std::span<const format::Interval> bounds_variables;
  std::span<const format::View> views;
  std::span<const format::Primitive> primitives;
  std::span<const uint32_t> operands;
  std::span<const uint32_t> clause_starts;
  std::span<const format::LiteralRecord> literals;
  std::span<const format::Objective> objectives;  // at most one
  std::span<const Node> walk;
  std::span<const format::TrieLevel> trie_levels;
  std::span<const std::byte> masks;
  std::span<const uint32_t> children;
  bool is_relaxed = false;  // search is to use the linear relaxation
  /// Solutions were dropped that others mirror or beat, so only one solution or optimum can be asked for.
  bool keeps_one_solution = false;
  std::span<const uint32_t> symmetry_breakers;  // numbers of primitives
  std::span<const uint32_t> extension;  // clauses of twice a variable plus a value, each after a kNone
  std::span<const Node> determined;     // auxiliaries that are functions of the declared variables
  GraphSections graph;
  std::span<const format::Origin>
      origins;  // of the clauses and then the source constraints, if the file has them
  std::span<const format::SourceRule> rules;
  std::span<const std::byte> switched;                  // validated only when it is opened
  std::optional<std::span<const uint32_t>> projection;  // numbers of variables
  std::span<const format::Role> roles;
  std::span<const format::StoredPrice> prices;
  std::span<const format::Range> rule_texts;  // none, or one per rule
  std::optional<std::span<const format::Probe>> probes;
  std::span<const format::Cell> cells;
};

/// Throws `becc::Error`, naming what is `expected`, unless it holds.
void require(bool holds, const char* expected);

/// Checks the records inside the sections. The checksum only catches accidents, so nothing is trusted.
void validate(const Image& image);
void validate_walk(const Image& image);
void validate_graph(const Image& image);
void validate_product_line(const Image& image);

}  // namespace becc::rt
