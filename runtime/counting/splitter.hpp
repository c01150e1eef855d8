// The independent parts of what is left of a problem.
#pragma once

#include <array>
#include <functional>

#include "runtime/counting/residual_constraints.hpp"
#include "runtime/search/projection.hpp"

namespace becc::rt {

/// Free nodes that constraints connect, as stretches of the splitter's lists.
struct Component {
  /// Pairs forbid one combination or more of two two-valued variables, so they bind while both are free.
  enum List : size_t { kPairs, kEdges, kOthers, kNodes };
  struct Stretch {
    uint32_t first = 0;
    uint32_t end = 0;
  };

  std::array<Stretch, 4> stretches = {};
  /// Components with the same one have the same solutions.
  Fingerprint print = {};
  /// The best node to branch on. Without one, arc consistency has shown that it has a solution.
  Node branch = kNone;

  [[nodiscard]] uint32_t size() const { return stretches[kNodes].end - stretches[kNodes].first; }
};

/// It reorders a component's stretches so that those of its parts lie within them. So the memory stays the
/// same at any depth.
class Splitter {
 public:
  /// With a projection, which may be null, a component branches on that while it can.
  Splitter(const Model& model, const Engine& engine, const Projection* projection);

  /// Whether solutions that differ only in this node count as one.
  [[nodiscard]] bool is_hidden(Node node) const { return !hidden_.empty() && hidden_[node] != 0; }

  [[nodiscard]] Component whole() const;
  /// Appends the parts of the component in the present domains, the largest first. Returns its other nodes,
  /// which are fixed or restricted by nothing.
  std::span<const Node> split(const Component& parent, std::vector<Component>& parts);

  /// Visits the free variables of each constraint that still binds, with repeats.
  void for_each_scope(const std::function<void(std::span<const Node>)>& visit);
  /// Per node. A component branches on its shallowest, and of those on the one in most constraints.
  void set_depths(std::vector<uint32_t> depths);
  [[nodiscard]] uint64_t work() const { return work_; }

 private:
  struct Link {
    Node node;  // for a clause or primitive: any open one
    Node other;
    uint32_t number;
  };
  struct Member {
    Node leader;  // of its set, in the end; kNone if it is fixed
    uint32_t degree;
  };

  std::span<Link> links_of(const Component& component, Component::List list);
  auto leaders() {
    return [this](Node node) -> Node& { return members_[node].leader; };
  }
  Node leader_of(Node node);
  void unite(Node a, Node b);
  /// Each moves the links that still bind to the front, unites their nodes, and returns them.
  std::span<Link> bind_pairs(std::span<Link> pairs);
  std::span<Link> bind_edges(std::span<Link> edges);
  std::span<Link> bind_others(std::span<Link> others);
  std::span<Node> gather(std::span<Node> nodes, std::vector<Component>& parts);
  template <class Item, class NodeOf>
  void distribute(std::span<Item> items, std::vector<Item>& spare, uint32_t first, Component::List list,
                  std::span<Component> parts, const NodeOf& node_of);

  const Model& model_;
  const Domains& domains_;
  ResidualConstraints residuals_;
  std::array<std::vector<Link>, 3> links_;
  std::vector<Node> nodes_;
  std::vector<uint8_t> may_branch_;  // this and the next four are per node
  std::vector<uint32_t> depths_;
  std::vector<Member> members_;
  std::vector<Fingerprint> rests_;  // of the clauses and primitives that have it as their first open node
  std::vector<uint32_t> part_of_;
  std::vector<uint8_t> hidden_;  // empty without a projection
  std::vector<Link> spare_links_;
  std::vector<Node> spare_nodes_;
  uint64_t work_ = 0;
};

}  // namespace becc::rt
