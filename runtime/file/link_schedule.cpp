#include "runtime/file/link_schedule.hpp"

#include <algorithm>

namespace becc::rt {
namespace {

class ComponentOrder {
 public:
  explicit ComponentOrder(const Network& network)
      : network_(network),
        reached_(network.image().node_count()),
        degrees_(network.image().node_count()),
        peeled_(network.image().edges.size()) {}

  /// Appends the arcs of the component around `start`, unless it was reached before.
  void append(Node start, std::vector<Arc>& order) {
    if (reached_[start]) return;
    const std::vector<Node> members = collect(start);
    const std::vector<Arc> up = peel_trees(members);
    order.insert(order.end(), up.begin(), up.end());
    for (const Node node : members)
      std::ranges::copy_if(network_.arcs_from(node), std::back_inserter(order), remains());
    for (auto arc = up.rbegin(); arc != up.rend(); ++arc) order.push_back(network_.reverse(*arc));
  }

 private:
  struct Remains {
    const ComponentOrder* self;
    bool operator()(const Arc& arc) const {
      return self->network_.is_factor(arc.target) && !self->peeled_[arc.edge];
    }
  };
  [[nodiscard]] Remains remains() const { return {this}; }

  std::vector<Node> collect(Node start) {
    std::vector<Node> members{start};
    reached_[start] = true;
    for (size_t next = 0; next < members.size(); ++next) {
      const Node node = members[next];
      for (const Arc& arc : network_.arcs_from(node)) {
        if (!network_.is_factor(arc.target)) continue;
        ++degrees_[node];
        if (!reached_[arc.target]) members.push_back(arc.target);
        reached_[arc.target] = true;
      }
    }
    return members;
  }

  /// Removes leaves until only the cyclic part is left. Returns the arc from each leaf, children first.
  std::vector<Arc> peel_trees(const std::vector<Node>& members) {
    std::vector<Node> leaves;
    std::ranges::copy_if(members, std::back_inserter(leaves), [&](Node node) { return degrees_[node] == 1; });
    std::vector<Arc> up;
    for (size_t next = 0; next < leaves.size(); ++next) {
      if (degrees_[leaves[next]] == 0) continue;  // the root of a component without a cycle
      const Arc& arc = up.emplace_back(*std::ranges::find_if(network_.arcs_from(leaves[next]), remains()));
      peeled_[arc.edge] = true;
      --degrees_[arc.source];
      if (--degrees_[arc.target] == 1) leaves.push_back(arc.target);
    }
    return up;
  }

  const Network& network_;
  std::vector<bool> reached_;
  std::vector<uint32_t> degrees_;
  std::vector<bool> peeled_;
};

}  // namespace

LinkSchedule::LinkSchedule(const Network& network) {
  const Image& image = network.image();
  ComponentOrder components(network);
  for (Node factor = image.variable_nodes(); factor < image.node_count(); ++factor)
    components.append(factor, arcs_);
  ranks_ = CompressedRows<uint32_t>(image.node_count(), [&](const auto& add) {
    for (uint32_t rank = 0; rank < arcs_.size(); ++rank) add(arcs_[rank].source, rank);
  });
}

}  // namespace becc::rt
