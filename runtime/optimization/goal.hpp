// The variable that is optimised, as a score to make small.
#pragma once

#include <optional>

#include "becc/becc.hpp"
#include "runtime/file/image.hpp"
#include "runtime/state/decision.hpp"

namespace becc::rt {

/// A score is the cost, negated if that is maximised. It has 128 bits so that neither that nor a step can
/// wrap.
class Goal {
 public:
  /// `values` are those of the node's indices, and are empty for a range.
  Goal(Node node, std::span<const Value> values, Sense sense)
      : node_(node), values_(values), sign_(sense == Sense::kMinimize ? 1 : -1) {}

  /// The file's own. It must have one, and not be refuted.
  static Goal of(const Image& image);

  [[nodiscard]] Node node() const { return node_; }
  [[nodiscard]] std::span<const Value> values() const { return values_; }
  [[nodiscard]] int sign() const { return sign_; }
  [[nodiscard]] Wide score_of(Value cost) const { return Wide{cost} * sign_; }
  [[nodiscard]] Value cost_of(Wide score) const { return static_cast<Value>(score * sign_); }

  /// The least score that the domains allow.
  [[nodiscard]] Wide least(const Domains& domains) const;
  /// Nothing if the domains allow no such score.
  [[nodiscard]] std::optional<Decision> at_most(const Domains& domains, Wide score) const;

 private:
  Node node_;
  std::span<const Value> values_;
  int sign_;
};

}  // namespace becc::rt
