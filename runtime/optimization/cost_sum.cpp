#include "runtime/optimization/cost_sum.hpp"

#include <map>
#include <set>

#include "runtime/optimization/primitive_uses.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {
namespace {

constexpr Int128 kMaxInAll = Int128{1} << 58;

std::optional<ViewId> view_for_objective(const Model& model, const ObjectiveView& objective_view) {
  if (model.image().has_only_tables()) return std::nullopt;
  const bool is_range = objective_view.values().empty();
  for (const ViewId view :
       model.views.on(is_range && objective_view.sign() < 0 ? other_bound(objective_view.node())
                                                            : objective_view.node())) {
    const ViewDefinition& source = model.views[view];
    if (is_range
            ? source.argument == 0
            : std::ranges::equal(source.map->values, objective_view.values(), [&](Value own, Value cost) {
                return own == objective_view.objective_of(cost);
              }))
      return view;
  }
  return std::nullopt;
}

class Expander {
 public:
  explicit Expander(const Model& model) : model_(model), image_(model.image()), uses_(image_) {}

  std::optional<CostSum> expand(ViewId objective) {
    add(objective, 1, true);
    CostSum sum{objective, 0, {}};
    Int128 magnitude = std::max(constant_, -constant_) + magnitude_of(objective);
    for (const auto& [view, weight] : terms_) {
      magnitude += std::min(weight * magnitude_of(view), kMaxInAll);
      sum.terms.push_back({view, static_cast<int64_t>(weight)});
    }
    if (sum.terms.size() < 2 || magnitude >= kMaxInAll) return std::nullopt;
    sum.constant = static_cast<int64_t>(constant_);
    return sum;
  }

 private:
  [[nodiscard]] Int128 magnitude_of(ViewId view) const {
    return std::max({model_.views.max(view), -model_.views[view].min, int64_t{1}});
  }

  /// The longest sum that says `view >= ...`, and whose other terms are all new.
  [[nodiscard]] const format::Primitive* definition_of(ViewId view, bool is_objective) {
    const format::Primitive* best = nullptr;
    size_t limits = 0;
    const format::Primitive* limit = nullptr;
    for (const auto [number, own] : uses_.of(uses_.node_of(view))) {
      const format::Primitive& record = image_.primitives[number];
      const auto operands = image_.operands_of(record);
      if (record.kind != format::Primitive::Kind::kLinearLessEqual || own != negated(view)) continue;
      scanned_ += operands.size();
      if (uses_.coefficient_of(record, own) != 1 || std::ranges::count(operands, own) > 1 ||
          std::ranges::any_of(operands, [&](ViewId each) { return expanded_.contains(uses_.node_of(each)); }))
        continue;
      ++limits;
      limit = &record;
      if (uses_.is_half_of_an_equation(number) && (is_objective || is_total(record, view)) &&
          (best == nullptr || record.operands.count > best->operands.count))
        best = &record;
    }
    return best == nullptr && is_objective && limits == 1 ? limit : best;
  }

  /// An equation can be solved for any of its terms, but only for its total do the others' least values add
  /// up to something near its own.
  [[nodiscard]] bool is_total(const format::Primitive& record, ViewId total) const {
    const auto operands = image_.operands_of(record);
    const auto parameters = image_.parameters_of(record);
    return std::ranges::all_of(operands,
                               [&](ViewId each) {
                                 return each == negated(total) ||
                                        (each % 2 == total % 2 && magnitude_of(each) <= magnitude_of(total));
                               }) &&
           parameters.size() > 2;
  }

  void add(ViewId view, Int128 weight, bool is_objective) {
    constexpr Int128 kMaxWeight = Int128{1} << 40;
    const bool may_expand = expanded_.size() < params.core_max_expansions &&
                            scanned_ < params.core_expansion_effort && weight < kMaxWeight &&
                            (is_objective || magnitude_of(view) > 1);
    const format::Primitive* const record = may_expand ? definition_of(view, is_objective) : nullptr;
    if (record == nullptr) {
      terms_[view] = std::min(terms_[view] + weight, kMaxInAll);
      return;
    }
    expanded_.insert(uses_.node_of(view));
    const auto operands = image_.operands_of(*record);
    const auto parameters = image_.parameters_of(*record);
    constant_ -= weight * parameters.back();
    for (size_t term = 0; term < operands.size(); ++term) {
      if (operands[term] != negated(view)) add(operands[term], weight * parameters[term], false);
    }
  }

  const Model& model_;
  const Image& image_;
  PrimitiveUses uses_;
  std::set<Node> expanded_;
  std::map<ViewId, Int128> terms_;
  Int128 constant_ = 0;
  size_t scanned_ = 0;
};

}  // namespace

std::optional<CostSum> cost_sum(const Model& model, const ObjectiveView& objective_view) {
  const std::optional<ViewId> objective = view_for_objective(model, objective_view);
  return objective ? Expander(model).expand(*objective) : std::nullopt;
}

}  // namespace becc::rt
