// A loaded file with more bounds variables and sums, for a search that reformulates its problem.
#pragma once

#include "runtime/file/views.hpp"

namespace becc::rt {

struct LinearTerm {
  ViewId view;
  int64_t weight;  // positive
};

/// The variables keep their nodes, and the views their operands; only the factors move up.
class ImageExtender {
 public:
  explicit ImageExtender(const Image& image);

  ViewId add_bounds_variable(int64_t low, int64_t high);
  /// A value per index of the node.
  ViewId add_mapped(Node node, std::span<const int64_t> values);
  void add_at_most(std::span<const LinearTerm> terms, int64_t limit);
  /// Makes a bounds variable the objective.
  void minimize(ViewId range);
  Image finish() &&;

 private:
  struct Sections {
    std::shared_ptr<const void> others;
    std::vector<uint32_t> node_sizes;
    std::vector<format::Edge> edges;
    std::vector<int64_t> values;
    std::vector<uint32_t> scope_starts;
    std::vector<Node> scope_nodes;
    std::vector<format::Interval> bounds_variables;
    std::vector<format::View> views;
    std::vector<format::Primitive> primitives;
    std::vector<uint32_t> operands;
    std::vector<format::Objective> objectives;
  };

  Node add_bounds(format::Interval range);

  Image image_;
  Sections own_;
};

}  // namespace becc::rt
