// Residual constraints: which still connect nodes, and what is left of each.
#pragma once

#include <vector>

#include "runtime/search/engine.hpp"

namespace becc::rt {

/// 128 bits that stand for a set: the sum of its members' hashes, so that their order does not matter.
struct Fingerprint {
  uint64_t low = 0;
  uint64_t high = 0;

  void operator+=(const Fingerprint& other) {
    low += other.low;
    high += other.high;
  }
  bool operator==(const Fingerprint&) const = default;
};

/// Reads the file's constraints against a search's domains, which must be propagated. The clauses are
/// numbered first, and then the primitives.
class ResidualConstraints {
 public:
  ResidualConstraints(const Model& model, const Engine& engine);

  [[nodiscard]] uint32_t count() const {
    return static_cast<uint32_t>(image_.clause_count() + image_.primitives.size());
  }
  /// The nodes that it still restricts; none if it holds whatever happens. If there are any, `rest` gets what
  /// tells its remainder from others with the same domains. The nodes last until the next call.
  std::span<const Node> open_nodes(uint32_t constraint, Fingerprint& rest) {
    return constraint < clause_prints_.size() ? of_clause(constraint, rest) : of_primitive(constraint, rest);
  }
  /// Whether an edge between two free nodes forbids none of their pairs. It may overlook that.
  [[nodiscard]] bool is_entailed(uint32_t edge) const;
  [[nodiscard]] Fingerprint print_of(Node node) const {
    return domains_.size(node) > 1 && domains_.size(node) == domains_.full_size(node) ? full_prints_[node]
                                                                                      : print_of_domain(node);
  }

 private:
  std::span<const Node> of_clause(uint32_t clause, Fingerprint& rest);
  std::span<const Node> of_primitive(uint32_t constraint, Fingerprint& rest);
  /// Each of these two appends to `open_` and `facts_`, and returns whether the primitive can still fail.
  bool read_sum(const format::Primitive& record);
  bool read_operands(const format::Primitive& record);
  [[nodiscard]] Fingerprint print_of_domain(Node node) const;

  const Image& image_;
  const Views& views_;
  const Domains& domains_;
  const Bounds* bounds_;  // null if there are only tables
  std::vector<Fingerprint> full_prints_;
  std::vector<Fingerprint> clause_prints_;
  std::vector<Node> open_;
  std::vector<Node> open_in_clause_;  // as long as the longest
  std::vector<int64_t> facts_;
};

}  // namespace becc::rt
