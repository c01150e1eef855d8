// The decision graph that a count leaves behind.
#pragma once

#include <map>
#include <span>
#include <tuple>
#include <vector>

#include "runtime/file/image.hpp"
#include "runtime/state/domains.hpp"

namespace becc::rt {

struct GraphRecords {
  std::vector<format::Leaf> leaves;
  std::vector<format::Gate> gates;
  std::vector<uint32_t> inputs;

  /// The graph of a problem without solutions.
  static GraphRecords of_nothing() { return {{}, {{format::Gate::Kind::kAnyOf, 0}}, {}}; }
  [[nodiscard]] GraphSections sections() const { return {leaves, gates, inputs}; }
};

/// Its numbers stand for leaves and gates alike. kNone stands for a part without declared variables.
class Trace {
 public:
  explicit Trace(const Domains& domains, size_t nodes) : domains_(domains), recent_(nodes) {}

  /// The node takes any of its present values.
  uint32_t values_of(Node node);
  uint32_t gate(format::Gate::Kind kind, std::span<const uint32_t> inputs);
  [[nodiscard]] uint64_t bytes() const;
  /// Only what those parts of the whole reach.
  GraphRecords finish(std::span<const uint32_t> parts) &&;

 private:
  static constexpr uint32_t kLeaf = uint32_t{1} << 31;

  uint32_t leaf(Node node, int64_t low, int64_t high);
  uint32_t gate_of_runs(Node node);
  void append_inputs(std::span<const uint32_t> inputs);

  const Domains& domains_;
  GraphRecords records_;
  std::map<std::tuple<Node, int64_t, int64_t>, uint32_t> leaves_;
  std::vector<std::array<std::pair<Word, uint32_t>, 4>>
      recent_;  // per one-word node: some domains, with their numbers
};

}  // namespace becc::rt
