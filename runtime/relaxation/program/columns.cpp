#include "runtime/relaxation/program/columns.hpp"

namespace becc::rt {

int64_t Column::value_in(const Views& views, std::span<const int64_t> node_values) const {
  if (kind == Kind::kIndicator || kind == Kind::kTuple) return node_values[subject] == argument ? 1 : 0;
  const ViewDefinition& view = views[subject];
  const int64_t own = view.map != nullptr
                          ? view.map->values[static_cast<size_t>(node_values[view.node])]
                          : node_values[view.node & ~1U] * (view.node % 2 == 0 ? 1 : -1) + view.argument;
  if (kind == Kind::kView) return own;
  return own >= argument ? 1 : 0;
}

std::optional<Decision> Column::at_least(const Views& views, int64_t value) const {
  if (kind == Kind::kTuple) return std::nullopt;
  if (kind == Kind::kIndicator) return Decision{subject, argument, false};
  const ViewDefinition& view = views[subject];
  const int64_t bound = kind == Kind::kView ? value : argument;
  if (view.map == nullptr) return rt::at_least(view.node, bound - view.argument);
  const uint32_t rank = view.map->rank_of(bound);
  if (view.map->ascends) return Decision{view.node, rank, false, true};
  if (view.map->descends) return Decision{view.node, std::ssize(view.map->values) - rank, true, true};
  return std::nullopt;
}

BoundLiteral Column::bound_literal(int sign, int64_t bound) const {
  if (kind == Kind::kView) return {sign > 0 ? subject : negated(subject), bound};
  const BoundLiteral reached{subject, argument};
  return sign > 0 ? reached : reached.opposite();
}

bool Column::tighten(PropagationContext& context, int sign, int64_t bound, const LazyReason& reason) const {
  if (kind != Kind::kIndicator) return context.enforce(bound_literal(sign, bound), reason);
  return sign > 0 ? context.assign(subject, index(), reason) : context.remove(subject, index(), reason);
}

void Column::add_cause(Explanation& why, int sign, int64_t bound) const {
  if (kind != Kind::kIndicator) return why.add(bound_literal(sign, bound));
  sign > 0 ? why.add_fixed(subject, index()) : why.add_gone(subject, index());
}

}  // namespace becc::rt
