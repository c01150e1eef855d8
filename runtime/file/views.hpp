// The integers that primitives work on, each a function of one variable.
#pragma once

#include <deque>
#include <vector>

#include "runtime/file/image.hpp"

namespace becc::rt {

/// Twice a view's number, plus one for its negation. Only lower bounds are ever spoken of: the upper bound of
/// x is the lower bound of -x.
using ViewId = uint32_t;
constexpr ViewId negated(ViewId view) { return view ^ 1; }
/// The constant 0. Raising it is how a primitive fails.
constexpr ViewId kZero = 0;

/// `view >= bound`.
struct BoundLiteral {
  ViewId view;
  int64_t bound;
  [[nodiscard]] BoundLiteral opposite() const { return {negated(view), 1 - bound}; }
};

/// What a view makes of each value index of a bit-set node.
struct ValueMap {
  ValueMap(std::span<const int64_t> outputs, int64_t sign);

  /// How many indices give less than `bound`.
  [[nodiscard]] uint32_t rank_of(int64_t bound) const;
  /// An index that gives `value`, or kNone.
  [[nodiscard]] uint32_t index_of(int64_t value) const {
    const uint32_t rank = rank_of(value);
    return rank < sorted.size() && sorted[rank] == value ? order[rank] : kNone;
  }

  std::vector<int64_t> values;  // per index
  std::vector<uint32_t> order;  // the indices, by ascending value
  std::vector<int64_t> sorted;  // their values
  std::vector<Word> below;      // for a one-word node, per rank: the indices of lower rank
  bool ascends;                 // `order` counts up
  bool descends;                // or down
  bool is_interval;             // `sorted` counts up
};

struct ViewDefinition {
  format::View::Kind kind;
  Node node;         // of a view of a bounds variable, the bound that is this view's lower one
  int64_t argument;  // an offset, or the index that is tested
  const ValueMap* map;
  int64_t min;  // in the file's domains
};

class Views {
 public:
  /// Throws `Error` if the views would take far more memory than the file.
  explicit Views(const Image& image);

  [[nodiscard]] size_t view_count() const { return sources_.size(); }
  const ViewDefinition& operator[](ViewId view) const { return sources_[view]; }
  [[nodiscard]] int64_t max(ViewId view) const { return -sources_[negated(view)].min; }
  /// The views, other than tests, whose lower bound an event on the node can raise.
  [[nodiscard]] std::span<const ViewId> on(Node node) const { return on_node_[node]; }
  /// The views that test the node for one value, as (index, view), ascending.
  [[nodiscard]] std::span<const std::pair<uint32_t, ViewId>> tests_on(Node node) const {
    return tests_[node];
  }

 private:
  std::vector<ViewDefinition> sources_;
  std::deque<ValueMap> maps_;
  CompressedRows<ViewId> on_node_;
  CompressedRows<std::pair<uint32_t, ViewId>> tests_;
};

/// Checks what each primitive expects of its operands, such as that its arithmetic cannot overflow.
void validate_primitives(const Image& image, const Views& views);

}  // namespace becc::rt
