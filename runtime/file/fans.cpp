#include "runtime/file/fans.hpp"

#include <algorithm>
#include <map>
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {
namespace {

/// Places each target in one word of a row. Returns the words in a row.
uint32_t lay_out(const Image& image, std::span<const Arc> arcs, std::vector<Fan::Target>& targets) {
  uint32_t word = 0;
  uint32_t shift = 0;
  for (const Arc& arc : arcs) {
    const uint32_t size = image.node_sizes[arc.target];
    if (shift + size > kWordBits) {
      ++word;
      shift = 0;
    }
    targets.push_back({arc.target, arc.edge, word, shift});
    shift += size;
  }
  return word + 1;
}

void fill_rows(const Network& network, const Fan& fan, Word* rows) {
  for (size_t index = 0; index < fan.targets.size(); ++index) {
    const Arc& arc = fan.replaced_arcs[index];
    const Fan::Target& target = fan.targets[index];
    const format::Matrix& matrix = network.matrix_of(arc.edge);
    Word* const column = rows + target.word;
    if (arc.kind == Arc::Kind::kWordUnion) {
      for (size_t value = 0; value < matrix.rows; ++value)
        column[value * fan.width] |= arc.matrix[value] << target.shift;
    } else {
      network.image().for_each_pair(
          matrix, [column, width = size_t{fan.width}, shift = target.shift](
                      uint32_t support, uint32_t value) { column[value * width] |= bit(shift + support); });
    }
  }
}

/// A union costs a step per value of the node; seeking costs several per value of each target.
uint32_t max_values_for_union(const Image& image, Node node, std::span<const Arc> arcs) {
  if (image.node_sizes[node] <= kWordBits) return kWordBits;
  uint32_t target_values = 0;
  for (const Arc& arc : arcs) target_values += image.node_sizes[arc.target];
  return image.node_sizes[node] <= kBlockBits ? target_values / 2 : 2 * target_values;
}

/// Nodes with equal signatures have equal rows, as the tables of a group mostly do.
std::vector<uint32_t> signature_of(const Image& image, std::span<const Arc> arcs) {
  std::vector<uint32_t> signature;
  for (const Arc& arc : arcs)
    signature.push_back(2 * image.edges[arc.edge].matrix + (arc.kind == Arc::Kind::kWordUnion ? 1 : 0));
  return signature;
}

}  // namespace

Fans::Fans(const Network& network, Reach reach) : fans_(network.image().node_count()) {
  const Image& image = network.image();
  // Fans are the one large thing that a load derives; this keeps a process within twice its file.
  const size_t max_words = (image.bytes.size() / 4 * 3 + (size_t{4} << 20)) / sizeof(Word);
  arcs_.reserve(2 * image.edges.size());  // so that spans into these two stay valid
  targets_.reserve(2 * image.edges.size());
  std::map<std::vector<uint32_t>, std::pair<Node, size_t>> known;  // first node and position of its rows
  std::vector<size_t> positions(fans_.size());
  size_t words = 0;

  for (Node node = 0; node < fans_.size(); ++node) {
    const size_t first = arcs_.size();
    std::ranges::copy_if(network.arcs_from(node), std::back_inserter(arcs_), [&](const Arc& arc) {
      const int factors = (network.is_factor(node) ? 1 : 0) + (network.is_factor(arc.target) ? 1 : 0);
      return factors <= (reach == Reach::kAll ? 1 : 0);
    });
    const std::span<Arc> arcs = std::span(arcs_).subspan(first);
    const auto to_one_word = [&](const Arc& arc) { return image.node_sizes[arc.target] <= kWordBits; };
    const auto one_word = arcs.first(static_cast<size_t>(std::ranges::count_if(arcs, to_one_word)));
    Fan& fan = fans_[node];
    fan.other_arcs = arcs;
    if (one_word.empty()) continue;

    std::ranges::stable_partition(arcs, to_one_word);
    const size_t first_target = targets_.size();
    const uint32_t width = lay_out(image, one_word, targets_);
    const size_t needed = size_t{width} * image.node_sizes[node];
    const auto [entry, is_new] = known.try_emplace(signature_of(image, one_word), node, words);
    if (is_new && words + needed > max_words) {
      known.erase(entry);
      targets_.resize(first_target);
      fan = {.replaced_arcs = one_word, .other_arcs = arcs.subspan(one_word.size())};
      continue;
    }
    words += is_new ? needed : 0;
    positions[node] = entry->second.second;
    widest_ = std::max(widest_, width);
    fan = {nullptr,
           width,
           one_word.front().wake_size,
           max_values_for_union(image, node, one_word),
           nullptr,
           std::span(targets_).subspan(first_target),
           one_word,
           arcs.subspan(one_word.size())};
  }

  rows_.resize(words + kBlockWords);  // the kernels read past the end of a row
  for (Node node = 0; node < fans_.size(); ++node) fans_[node].rows = &rows_[positions[node]];
  for (const auto& [signature, first] : known) fill_rows(network, fans_[first.first], &rows_[first.second]);
  tabulate_tiny_factors(network);
}

void Fans::tabulate_tiny_factors(const Network& network) {
  constexpr uint32_t kMaxValues = 8;
  for (Node node = network.image().variable_nodes(); node < fans_.size(); ++node) {
    Fan& fan = fans_[node];
    const uint32_t size = network.image().node_sizes[node];
    if (size > kMaxValues || fan.width != 1 || fan.targets.size() != network.arcs_from(node).size()) continue;
    if (unions_.size() == params.fan_max_lookup_tables && !unions_.contains(fan.rows)) continue;
    std::vector<Word>& unions = unions_.try_emplace(fan.rows, 1).first->second;
    for (Word values = unions.size(); values < bit(size); ++values) {
      unions.push_back(unions[values & (values - 1)] | fan.rows[lowest(values)]);
    }
    fan.unions = unions.data();
  }
}

}  // namespace becc::rt
