#include "runtime/file/image_extender.hpp"

namespace becc::rt {
namespace {

template <class Record>
std::vector<Record> copy_of(std::span<const Record> records) {
  return {records.begin(), records.end()};
}

template <class Record>
uint32_t size_of(const std::vector<Record>& records) {
  return static_cast<uint32_t>(records.size());
}

}  // namespace

ImageExtender::ImageExtender(const Image& image)
    : image_(image),
      own_{image.owner,
           copy_of(image.node_sizes.first(image.variable_nodes())),
           copy_of(image.edges),
           copy_of(image.values),
           copy_of(image.scope_starts),
           copy_of(image.scope_nodes),
           copy_of(image.bounds_variables),
           copy_of(image.views),
           copy_of(image.primitives),
           copy_of(image.operands),
           copy_of(image.objectives)} {
  if (image.views.empty()) {
    own_.node_sizes.push_back(1);
    add_mapped(size_of(own_.node_sizes) - 1, std::array<int64_t, 1>{0});
  }
  if (!image.bounds_variables.empty()) return;
  if (own_.node_sizes.size() % 2 == 1) own_.node_sizes.push_back(1);
  add_bounds(format::kEpochVariable);
}

Node ImageExtender::add_bounds(format::Interval range) {
  own_.bounds_variables.push_back(range);
  own_.node_sizes.insert(own_.node_sizes.end(), {1, 1});
  return size_of(own_.node_sizes) - 2;
}

ViewId ImageExtender::add_bounds_variable(int64_t low, int64_t high) {
  own_.views.push_back({format::View::Kind::kBounds, add_bounds({low, high}), 0});
  return 2 * (size_of(own_.views) - 1);
}

ViewId ImageExtender::add_mapped(Node node, std::span<const int64_t> values) {
  own_.views.push_back({format::View::Kind::kMapped, node, std::ssize(own_.values)});
  own_.values.insert(own_.values.end(), values.begin(), values.end());
  return 2 * (size_of(own_.views) - 1);
}

void ImageExtender::minimize(ViewId range) { own_.objectives = {{0, own_.views[range / 2].node, 0}}; }

void ImageExtender::add_at_most(std::span<const LinearTerm> terms, int64_t limit) {
  const auto count = static_cast<uint32_t>(terms.size());
  own_.primitives.push_back({format::Primitive::Kind::kLinearLessEqual,
                             kZero,
                             0,
                             {size_of(own_.operands), count},
                             {size_of(own_.values), count + 1}});
  for (const auto [view, weight] : terms) {
    own_.operands.push_back(view);
    own_.values.push_back(weight);
    own_.scope_nodes.push_back(own_.views[view / 2].node);
  }
  own_.values.push_back(limit);
  own_.scope_starts.push_back(size_of(own_.scope_nodes));
}

Image ImageExtender::finish() && {
  const Node first_factor = image_.variable_nodes();
  const uint32_t added = size_of(own_.node_sizes) - first_factor;
  own_.node_sizes.insert(own_.node_sizes.end(), image_.node_sizes.begin() + first_factor,
                         image_.node_sizes.end());
  for (format::Edge& edge : own_.edges) {
    for (Node* node : {&edge.row_node, &edge.column_node}) *node += *node >= first_factor ? added : 0;
  }
  const auto own = std::make_shared<const Sections>(std::move(own_));
  image_.owner = own;
  image_.walk = {};
  image_.meta.auxiliaries += added;
  image_.node_sizes = own->node_sizes;
  image_.edges = own->edges;
  image_.values = own->values;
  image_.scope_starts = own->scope_starts;
  image_.scope_nodes = own->scope_nodes;
  image_.bounds_variables = own->bounds_variables;
  image_.views = own->views;
  image_.primitives = own->primitives;
  image_.operands = own->operands;
  image_.objectives = own->objectives;
  return std::move(image_);
}

}  // namespace becc::rt
