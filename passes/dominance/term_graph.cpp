#include "passes/dominance/term_graph.hpp"

#include <algorithm>

namespace becc::dominance {

TermGraph::Label TermGraph::label_of(std::span<const int64_t> description) {
  std::string bytes(reinterpret_cast<const char*>(description.data()), description.size_bytes());
  return known_labels_.try_emplace(std::move(bytes), static_cast<Label>(known_labels_.size())).first->second;
}

Vertex TermGraph::add(Label label, const Vertices& parts) {
  uint32_t height = 0;
  for (const Vertex part : parts) height = std::max(height, heights_[part] + 1);
  labels_.push_back(label);
  heights_.push_back(height);
  parts_.insert(parts_.end(), parts.begin(), parts.end());
  starts_.push_back(parts_.size());
  return static_cast<Vertex>(size() - 1);
}

Vertex TermGraph::intern(Label label, Vertices parts) {
  std::ranges::sort(parts);
  std::u32string key(parts.begin(), parts.end());
  key.push_back(label);
  if (const auto known = known_vertices_.find(key); known != known_vertices_.end()) return known->second;
  // A graph has no double edges, so a part that comes again gets a vertex above the last.
  for (size_t place = 1; place < parts.size(); ++place) {
    if (key[place] == key[place - 1]) parts[place] = add(label_of({}), {parts[place - 1]});
  }
  return known_vertices_[std::move(key)] = add(label, parts);
}

}  // namespace becc::dominance
