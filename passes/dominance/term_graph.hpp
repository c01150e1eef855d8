// A coloured graph that is built from the leaves up, as terms are.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

namespace becc::dominance {

using Vertex = uint32_t;
using Vertices = std::vector<Vertex>;

/// A vertex has a label and a multiset of parts. An automorphism keeps labels, and maps parts to parts.
class TermGraph {
 public:
  using Label = uint32_t;

  /// Equal descriptions get the same label, and others never do.
  Label label_of(std::span<const int64_t> description);
  Label label_of(std::initializer_list<int64_t> description) { return label_of(std::span(description)); }

  /// A new vertex, even if there is one like it.
  Vertex add(Label label, const Vertices& parts = {});
  /// The one vertex with that label and those parts.
  Vertex intern(Label label, Vertices parts);

  [[nodiscard]] size_t size() const { return labels_.size(); }
  [[nodiscard]] std::span<const Vertex> parts_of(Vertex vertex) const {
    return std::span(parts_).subspan(starts_[vertex], starts_[vertex + 1] - starts_[vertex]);
  }
  /// The height tells which end of an edge is the part. The lowest vertices come first.
  [[nodiscard]] std::pair<uint32_t, Label> colour_of(Vertex vertex) const {
    return {heights_[vertex], labels_[vertex]};
  }

 private:
  std::unordered_map<std::string, Label> known_labels_;  // by the bytes of the description
  std::unordered_map<std::u32string, Vertex> known_vertices_;
  std::vector<Label> labels_;
  std::vector<uint32_t> heights_;
  std::vector<size_t> starts_{0};
  Vertices parts_;
};

}  // namespace becc::dominance
