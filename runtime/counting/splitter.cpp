#include "runtime/counting/splitter.hpp"

#include <algorithm>
#include "runtime/kernels/union_find.hpp"

namespace becc::rt {
namespace {

/// Returns those that it has moved to the front. Calls `keeps` once for each, in order.
template <class Item, class Keeps>
std::span<Item> keep_in_front(std::span<Item> items, const Keeps& keeps) {
  size_t kept = 0;
  for (Item& item : items) {
    if (keeps(item)) std::swap(item, items[kept++]);
  }
  return items.first(kept);
}

}  // namespace

Splitter::Splitter(const Model& model, const Engine& engine, const Projection* projection)
    : model_(model),
      domains_(engine.domains()),
      residuals_(model, engine),
      may_branch_(model.decidable),
      depths_(model.image().node_count()),
      members_(depths_.size()),
      rests_(depths_.size()),
      part_of_(depths_.size()) {
  const Image& image = model.image();
  may_branch_.resize(image.node_count());
  for (Node node = 0; projection != nullptr && node < image.node_count(); ++node)
    hidden_.push_back(node < image.variable_nodes() && projection->contains(node) ? 0 : 1);
  for (const Node node : image.determined) may_branch_[node] = 1;
  for (Node node = 0; node < image.node_count(); ++node) {
    if (domains_.variable_of(node) == node) nodes_.push_back(node);
  }
  const auto are_two_valued = [&](std::span<const Node> nodes) {
    return nodes.size() == 2 && nodes[0] != nodes[1] && std::ranges::all_of(nodes, [&](Node node) {
             return domains_.size(node) == 2 && may_branch_[node] != 0;
           });
  };
  for (uint32_t edge = 0; edge < image.edges.size(); ++edge) {
    const std::array ends{image.edges[edge].row_node, image.edges[edge].column_node};
    const bool is_pair = are_two_valued(ends) && !residuals_.is_entailed(edge);
    links_[is_pair ? Component::kPairs : Component::kEdges].push_back({ends[0], ends[1], edge});
  }
  Fingerprint rest;
  for (uint32_t constraint = 0; constraint < residuals_.count(); ++constraint) {
    const std::span<const Node> open = residuals_.open_nodes(constraint, rest);
    if (open.empty()) continue;
    const bool is_pair = constraint < image.clause_count() && are_two_valued(open);
    links_[is_pair ? Component::kPairs : Component::kOthers].push_back(
        {open.front(), open.back(), constraint});
  }
}

void Splitter::set_depths(std::vector<uint32_t> depths) {
  constexpr uint32_t kBelowAllOthers = uint32_t{1} << 31;
  depths_ = std::move(depths);
  for (Node node = 0; node < hidden_.size(); ++node)
    depths_[node] = std::min(depths_[node], kBelowAllOthers - 1) + (is_hidden(node) ? kBelowAllOthers : 0);
}

Component Splitter::whole() const {
  Component all;
  for (size_t list = 0; list < links_.size(); ++list)
    all.stretches[list].end = static_cast<uint32_t>(links_[list].size());
  all.stretches[Component::kNodes].end = static_cast<uint32_t>(nodes_.size());
  return all;
}

void Splitter::for_each_scope(const std::function<void(std::span<const Node>)>& visit) {
  const Image& image = model_.image();
  std::vector<Node> open;
  for (size_t table = 0; table < image.constraint_count() - image.primitives.size(); ++table) {
    open.clear();
    std::ranges::copy_if(image.scope(table), std::back_inserter(open),
                         [&](Node node) { return domains_.size(node) > 1; });
    visit(open);
  }
  Fingerprint rest;
  for (uint32_t constraint = 0; constraint < residuals_.count(); ++constraint)
    visit(residuals_.open_nodes(constraint, rest));
}

inline std::span<Splitter::Link> Splitter::links_of(const Component& component, Component::List list) {
  const auto [first, end] = component.stretches[list];
  work_ += end - first;
  return std::span(links_[list]).subspan(first, end - first);
}

inline Node Splitter::leader_of(Node node) { return find_root(node, leaders()); }

inline void Splitter::unite(Node a, Node b) { unite_sets(a, b, leaders()); }

std::span<Splitter::Link> Splitter::bind_pairs(std::span<Link> pairs) {
  return keep_in_front(pairs, [&](const Link& pair) {
    if (members_[pair.node].leader == kNone || members_[pair.other].leader == kNone) return false;
    ++members_[pair.node].degree;
    ++members_[pair.other].degree;
    unite(pair.node, pair.other);
    return true;
  });
}

std::span<Splitter::Link> Splitter::bind_edges(std::span<Link> edges) {
  edges = keep_in_front(edges, [&](const Link& edge) {
    if (members_[edge.node].leader == kNone || members_[edge.other].leader == kNone ||
        residuals_.is_entailed(edge.number))
      return false;
    ++members_[edge.node].degree;
    ++members_[edge.other].degree;
    return true;
  });
  // A factor on a single edge supports each value at the other end, and multiplies no count.
  const auto hangs_loose = [&](Node node) { return members_[node].degree == 1 && may_branch_[node] == 0; };
  return keep_in_front(edges, [&](const Link& edge) {
    if (!hangs_loose(edge.node) && !hangs_loose(edge.other)) return unite(edge.node, edge.other), true;
    --members_[edge.node].degree;
    --members_[edge.other].degree;
    return false;
  });
}

std::span<Splitter::Link> Splitter::bind_others(std::span<Link> others) {
  return keep_in_front(others, [&](Link& link) {
    Fingerprint rest;
    const std::span<const Node> open = residuals_.open_nodes(link.number, rest);
    work_ += 1 + open.size();
    if (open.empty()) return false;
    link.node = open.front();
    rests_[link.node] += rest;
    for (const Node node : open) {
      ++members_[node].degree;
      unite(link.node, node);
    }
    return true;
  });
}

/// Appends a part for each set of nodes, and returns the nodes that are in one.
std::span<Node> Splitter::gather(std::span<Node> nodes, std::vector<Component>& parts) {
  const size_t first_part = parts.size();
  const auto score = [&](Node node) { return std::tuple(~depths_[node], members_[node].degree, ~node); };
  return keep_in_front(nodes, [&](Node node) {
    if (members_[node].degree == 0) return false;
    uint32_t& number = part_of_[leader_of(node)];
    if (number == kNone) {
      number = static_cast<uint32_t>(parts.size() - first_part);
      parts.emplace_back();
    }
    Component& part = parts[first_part + (part_of_[node] = number)];
    part.print += residuals_.print_of(node);
    part.print += rests_[node];
    if (may_branch_[node] != 0 && (part.branch == kNone || score(node) > score(part.branch)))
      part.branch = node;
    return true;
  });
}

/// A counting sort by part, of items that stand at `first` in their list.
template <class Item, class NodeOf>
void Splitter::distribute(std::span<Item> items, std::vector<Item>& spare, uint32_t first,
                          Component::List list, std::span<Component> parts, const NodeOf& node_of) {
  if (parts.size() == 1) parts.front().stretches[list] = {first, first + static_cast<uint32_t>(items.size())};
  if (parts.size() == 1 || items.empty()) return;
  for (const Item& item : items) ++parts[part_of_[node_of(item)]].stretches[list].end;
  for (uint32_t next = first; Component & part : parts) {
    Component::Stretch& own = part.stretches[list];
    own.first = next;
    next += std::exchange(own.end, next);
  }
  spare.assign(items.begin(), items.end());
  for (const Item& item : spare) items[parts[part_of_[node_of(item)]].stretches[list].end++ - first] = item;
}

std::span<const Node> Splitter::split(const Component& parent, std::vector<Component>& parts) {
  using enum Component::List;
  const std::span<Node> nodes = std::span(nodes_).subspan(parent.stretches[kNodes].first, parent.size());
  work_ += 2 * nodes.size();
  for (const Node node : nodes) {
    members_[node] = {domains_.width(node) > 1 ? node : kNone, 0};
    rests_[node] = {};
    part_of_[node] = kNone;
  }
  const std::array binding = {bind_pairs(links_of(parent, kPairs)), bind_edges(links_of(parent, kEdges)),
                              bind_others(links_of(parent, kOthers))};
  const size_t first_part = parts.size();
  const std::span<Node> tied = gather(nodes, parts);
  const std::span<Component> own = std::span(parts).subspan(first_part);
  distribute(tied, spare_nodes_, parent.stretches[kNodes].first, kNodes, own, std::identity());
  for (const Component::List list : {kPairs, kEdges, kOthers})
    distribute(binding[list], spare_links_, parent.stretches[list].first, list, own,
               [](const Link& link) { return link.node; });
  if (own.size() > 1) std::iter_swap(own.begin(), std::ranges::max_element(own, {}, &Component::size));
  return nodes.subspan(tied.size());
}

}  // namespace becc::rt
