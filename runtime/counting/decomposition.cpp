#include "runtime/counting/decomposition.hpp"

#include <algorithm>
#include <queue>
#include <utility>
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

void Decomposition::add_scope(std::span<const Node> scope) {
  // A long constraint gets a vertex of its own, in place of a square of edges.
  if (scope.size() > params.decomposition_max_clique) {
    for (const Node vertex : scope) neighbours_[vertex].push_back(static_cast<Node>(neighbours_.size()));
    neighbours_.emplace_back(scope.begin(), scope.end());
    return;
  }
  for (const Node vertex : scope) {
    for (const Node other : scope) {
      if (other != vertex) neighbours_[vertex].push_back(other);
    }
  }
}

void Decomposition::mark_neighbours(Node vertex) {
  ++mark_;
  for (const Node neighbour : neighbours_[vertex]) marks_[neighbour] = mark_;
  work_ += neighbours_[vertex].size();
}

void Decomposition::touch(Node vertex) {
  if (std::exchange(is_touched_[vertex], 1) == 0) touched_.push_back(vertex);
}

void Decomposition::count_missing_edges(uint64_t budget) {
  for (std::vector<Node>& own : neighbours_) {
    ++mark_;
    std::erase_if(own, [&](Node neighbour) { return std::exchange(marks_[neighbour], mark_) == mark_; });
    missing_.push_back(std::ssize(own) * (std::ssize(own) - 1) / 2);
  }
  // Each edge is looked at from its end of higher degree, and closes a triangle for each common neighbour.
  const auto rank = [&](Node vertex) { return std::pair(neighbours_[vertex].size(), vertex); };
  for (Node vertex = 0; vertex < neighbours_.size() && work_ < budget; ++vertex) {
    mark_neighbours(vertex);
    for (const Node other : neighbours_[vertex]) {
      if (rank(other) > rank(vertex)) continue;
      for (const Node third : neighbours_[other]) missing_[third] -= marks_[third] == mark_ ? 1 : 0;
      work_ += neighbours_[other].size();
    }
  }
}

void Decomposition::add_edge(Node marked, Node other) {
  int64_t common = 0;
  for (const Node third : neighbours_[other]) {
    if (marks_[third] != mark_) continue;
    ++common;
    --missing_[third];
    touch(third);
  }
  work_ += neighbours_[other].size();
  for (const auto& [from, to] : {std::pair(marked, other), {other, marked}}) {
    missing_[from] += std::ssize(neighbours_[from]) - common;
    neighbours_[from].push_back(to);
  }
  marks_[other] = mark_;
}

void Decomposition::remove(Node vertex) {
  const std::vector<Node>& bag = neighbours_[vertex];
  for (size_t first = 0; first < bag.size() && missing_[vertex] > 0; ++first) {
    mark_neighbours(bag[first]);
    for (const Node other : std::span(bag).subspan(first + 1)) {
      if (marks_[other] != mark_) add_edge(bag[first], other);
    }
  }
  for (const Node neighbour : bag) {
    std::vector<Node>& own = neighbours_[neighbour];
    missing_[neighbour] -= std::ssize(own) - std::ssize(bag);
    *std::ranges::find(own, vertex) = own.back();
    own.pop_back();
    work_ += 1 + own.size() / 4;
    touch(neighbour);
  }
  turn_[vertex] = static_cast<uint32_t>(order_.size());
  order_.push_back(vertex);
  width_ = std::max(width_, bag.size() + 1);
}

void Decomposition::eliminate(uint64_t budget) {
  marks_.resize(neighbours_.size());
  is_touched_.resize(neighbours_.size());
  turn_.assign(neighbours_.size(), kNone);
  count_missing_edges(budget);
  using Entry = std::tuple<int64_t, size_t, Node>;
  const auto entry_of = [&](Node vertex) {
    return Entry(missing_[vertex], neighbours_[vertex].size(), vertex);
  };
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (Node vertex = 0; vertex < neighbours_.size(); ++vertex) {
    if (!neighbours_[vertex].empty()) queue.push(entry_of(vertex));
  }
  while (!queue.empty() && work_ < budget) {
    const Entry next = queue.top();
    queue.pop();
    const Node vertex = std::get<Node>(next);
    if (turn_[vertex] != kNone || next != entry_of(vertex)) continue;
    remove(vertex);
    for (; !touched_.empty(); touched_.pop_back()) {
      is_touched_[touched_.back()] = 0;
      queue.push(entry_of(touched_.back()));
      work_ += 8;
    }
  }
  size_t left = 0;
  for (Node vertex = 0; vertex < neighbours_.size(); ++vertex)
    left += turn_[vertex] == kNone && !neighbours_[vertex].empty() ? 1 : 0;
  width_ = std::max(width_, left);
}

/// A bag hangs below that of its member which went next.
std::vector<Node> Decomposition::parents() const {
  std::vector<Node> parents(neighbours_.size(), kNone);
  for (const Node vertex : order_) {
    if (!neighbours_[vertex].empty())
      parents[vertex] = std::ranges::min(neighbours_[vertex], {}, [&](Node member) { return turn_[member]; });
  }
  return parents;
}

std::vector<uint32_t> Decomposition::depths() const {
  const std::vector<Node> parent = parents();
  std::vector<uint32_t> sizes(parent.size(), 1);
  std::vector<Node> heaviest(parent.size(), kNone);  // child
  for (const Node vertex : order_) {
    const Node above = parent[vertex];
    if (above == kNone) continue;
    sizes[above] += sizes[vertex];
    if (heaviest[above] == kNone || sizes[vertex] > sizes[heaviest[above]]) heaviest[above] = vertex;
  }
  std::vector<uint32_t> depths(parent.size(), kNone);
  for (Node root = 0; root < parent.size(); ++root) {
    if (turn_[root] == kNone) depths[root] = 0;
    if (turn_[root] == kNone || parent[root] != kNone) continue;
    Node centre = root;
    while (heaviest[centre] != kNone && 2 * sizes[heaviest[centre]] > sizes[root]) centre = heaviest[centre];
    // From the centre up to the old root, each bag may bring several new vertices.
    for (uint32_t depth = 0; centre != kNone; centre = parent[centre]) {
      bool brings_any = false;
      const auto place = [&](Node member) {
        if (depths[member] == kNone) depths[member] = depth, brings_any = true;
      };
      place(centre);
      std::ranges::for_each(neighbours_[centre], place);
      depth += brings_any ? 1 : 0;
    }
  }
  // Any other bag brings one, which ties with its parent if the bag holds all of the parent's.
  for (auto vertex = order_.rbegin(); vertex != order_.rend(); ++vertex) {
    if (depths[*vertex] != kNone) continue;
    uint32_t deepest = 0;
    for (const Node member : neighbours_[*vertex]) deepest = std::max(deepest, depths[member]);
    depths[*vertex] = deepest + (neighbours_[*vertex].size() > neighbours_[parent[*vertex]].size() ? 0 : 1);
  }
  return depths;
}

}  // namespace becc::rt
