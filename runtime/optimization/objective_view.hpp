// The variable that is optimised, seen as an objective to minimise.
#pragma once

#include <optional>

#include "becc/becc.hpp"
#include "runtime/file/image.hpp"
#include "runtime/state/decision.hpp"

namespace becc::rt {

/// The objective is the cost, negated if that is maximised. It has 128 bits so that neither that nor a step
/// can wrap.
class ObjectiveView {
 public:
  /// `values` are those of the node's indices, and are empty for a bounds variable.
  ObjectiveView(Node node, std::span<const Value> values, Sense sense)
      : node_(node), values_(values), sign_(sense == Sense::kMinimize ? 1 : -1) {}

  /// The file's own. It must have one, and not be refuted.
  static ObjectiveView of(const Image& image);

  [[nodiscard]] Node node() const { return node_; }
  [[nodiscard]] std::span<const Value> values() const { return values_; }
  [[nodiscard]] int sign() const { return sign_; }
  [[nodiscard]] Int128 objective_of(Value cost) const { return Int128{cost} * sign_; }
  [[nodiscard]] Value cost_of(Int128 objective) const { return static_cast<Value>(objective * sign_); }

  /// The least objective that the domains allow.
  [[nodiscard]] Int128 least(const Domains& domains) const;
  /// Nothing if the domains allow no such objective.
  [[nodiscard]] std::optional<Decision> at_most(const Domains& domains, Int128 objective) const;

 private:
  Node node_;
  std::span<const Value> values_;
  int sign_;
};

}  // namespace becc::rt
