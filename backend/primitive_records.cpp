#include "backend/primitive_records.hpp"

#include <algorithm>

#include "frontend/text/error.hpp"
#include "frontend/text/stop.hpp"

namespace becc {

using ViewKind = format::View::Kind;

static_assert(static_cast<format::Primitive::Kind>(Primitive::Kind::kDistinctLists) ==
              format::Primitive::Kind::kDistinctLists);
static_assert(PrimitiveSet::kMaxMagnitude == format::kMaxMagnitude &&
              PrimitiveSet::kMaxTotal == format::kMaxTotal && PrimitiveSet::kMaxTime == format::kMaxTime &&
              PrimitiveSet::kMaxCost == format::kMaxCost &&
              PrimitiveSet::kMaxCostFunctions == format::kMaxCostFunctions);

format::Range range_from(size_t first, size_t end) {
  if (end >= kNone) unsupported("the names, domains or scopes are too large for the file format");
  return {static_cast<uint32_t>(first), static_cast<uint32_t>(end - first)};
}

uint64_t ValuePool::add(const ValueList& values) {
  const auto [entry, is_new] = by_address_.emplace(values, values_.size());
  if (is_new) append(*values);
  return entry->second;
}

uint64_t ValuePool::add_shared(const std::vector<Value>& values) {
  const auto [entry, is_new] = by_content_.try_emplace(values, values_.size());
  if (is_new) append(values);
  return entry->second;
}

format::Range ValuePool::append(const std::vector<Value>& values) {
  values_.insert(values_.end(), values.begin(), values.end());
  return range_from(values_.size() - values.size(), values_.size());
}

PrimitiveRecords::PrimitiveRecords(const PrimitiveSet& set, const ValueLists& domains, const Indices& nodes,
                                   uint32_t constant_node, ValuePool& pool)
    : set_(set),
      domains_(domains),
      nodes_(nodes),
      constant_node_(constant_node),
      pool_(pool),
      operand_of_view_(set.views.size(), kNone) {
  if (!set.bounds_variables.empty()) bounds_variables_.push_back(format::kEpochVariable);
  for (const auto& [variable, range] : set.bounds_variables)
    bounds_variables_.push_back({range.low, range.high});
  operand_for(0);
  for (const Primitive& primitive : set.primitives) {
    heed_stop();
    const size_t first = operands_.size();
    for (const ViewId operand : primitive.operands) operands_.push_back(operand_for(operand));
    primitives_.push_back({static_cast<format::Primitive::Kind>(primitive.kind), 0, 0,
                           range_from(first, operands_.size()), pool_.append(primitive.parameters)});
    set_condition(primitive.condition, primitives_.back());
  }
  for (const Clause& clause : set.clauses) {
    heed_stop();
    if (std::ranges::all_of(clause.literals,
                            [&](const DomainLiteral& literal) { return append_literal(literal); })) {
      clause_starts_.push_back(range_from(0, literals_.size()).count);
      clause_lines_.push_back(clause.line);
    } else {
      literals_.resize(clause_starts_.back());
    }
  }
}

void PrimitiveRecords::append_sections(std::vector<SectionData>& sections) const {
  using enum format::Tag;
  sections.insert(sections.end(), {section(kBoundsVariables, bounds_variables_), section(kViews, views_),
                                   section(kPrimitives, primitives_), section(kOperands, operands_),
                                   section(kClauseStarts, clause_starts_), section(kLiterals, literals_)});
}

uint32_t PrimitiveRecords::add_view(const format::View& view) {
  const auto [entry, is_new] =
      known_views_.try_emplace({view.kind, view.node, view.argument}, 2 * views_.size());
  if (is_new) views_.push_back(view);
  return entry->second;
}

uint32_t PrimitiveRecords::add_mapped(VarId variable, const std::vector<Value>& outputs) {
  return add_view({ViewKind::kMapped, outputs.size() == 1 ? constant_node_ : nodes_[variable],
                   static_cast<int64_t>(pool_.add_shared(outputs))});
}

uint32_t PrimitiveRecords::add_test(VarId variable, Value value) {
  const std::vector<Value>& values = *domains_[variable];
  const auto found = std::ranges::lower_bound(values, value);
  const bool possible = found != values.end() && *found == value;
  if (!possible || values.size() == 1) return add_mapped(kNone, {possible ? 1 : 0});
  return add_view({ViewKind::kTest, nodes_[variable], found - values.begin()});
}

uint32_t PrimitiveRecords::add_shifted(VarId variable, Value offset) {
  if (variable == kNone) return add_mapped(kNone, {offset});
  const ValueList& values = domains_[variable];
  if (!values) return add_view({ViewKind::kBounds, nodes_[variable], offset});
  if (values->size() == 1) return add_mapped(kNone, {values->front() + offset});
  const auto [entry, is_new] = shifted_lists_.try_emplace({values, offset});
  if (is_new) {
    std::vector<Value> outputs = *values;
    for (Value& output : outputs) output += offset;
    entry->second = offset == 0 ? pool_.add(values) : pool_.add_shared(outputs);
  }
  return add_view({ViewKind::kMapped, nodes_[variable], static_cast<int64_t>(entry->second)});
}

uint32_t PrimitiveRecords::operand_for(ViewId operand) {
  const ViewDefinition& view = set_.views[operand / 2];
  uint32_t& known = operand_of_view_[operand / 2];
  if (known == kNone && view.kind == ViewDefinition::Kind::kMapped) {
    std::vector<Value> outputs;
    for (const Value input : *domains_[view.variable]) outputs.push_back(view.at(input));
    known = add_mapped(view.variable, outputs);
  } else if (known == kNone) {
    known = view.kind == ViewDefinition::Kind::kTest ? add_test(view.variable, view.argument)
                                                     : add_shifted(view.variable, view.argument);
  }
  return known + operand % 2;
}

void PrimitiveRecords::set_condition(const DomainLiteral& condition, format::Primitive& record) {
  const auto set = [&](uint32_t operand, Value bound) {
    std::tie(record.condition, record.condition_bound) = std::pair(operand, bound);
  };
  const auto& [variable, values] = condition;
  if (variable == kNone) return set(0, condition.is(true) ? 0 : 1);
  if (!domains_[variable]) {
    const Interval range = set_.bounds_variables.at(variable);
    const ValueSet inside = values.intersect(ValueSet({range}));
    if (inside.empty()) return set(0, 1);
    return inside.contains(range.low) && !inside.contains(range.high)
               ? set(add_shifted(variable, 0) + 1, -inside.max())
               : set(add_shifted(variable, 0), inside.min());
  }
  const std::vector<Value>& all = *domains_[variable];
  std::vector<Value> flags;
  flags.reserve(all.size());
  for (const Value value : all) flags.push_back(values.contains(value) ? 1 : 0);
  const auto first_with = [&](Value flag) {
    return all[static_cast<size_t>(std::ranges::find(flags, flag) - flags.begin())];
  };
  const auto holding = static_cast<size_t>(std::ranges::count(flags, 1));
  if (holding == 0 || holding == all.size()) return set(0, holding == 0 ? 1 : 0);
  if (all.size() == 2 && all == std::vector<Value>{0, 1})
    return flags[1] == 1 ? set(add_shifted(variable, 0), 1) : set(add_shifted(variable, 0) + 1, 0);
  if (holding == 1) return set(add_test(variable, first_with(1)), 1);
  if (holding + 1 == all.size()) return set(add_test(variable, first_with(0)) + 1, 0);
  set(add_mapped(variable, flags), 1);
}

bool PrimitiveRecords::append_literal(const DomainLiteral& literal) {
  const auto& [variable, values] = literal;
  const uint32_t node = nodes_[variable];
  if (!domains_[variable]) {
    const Interval range = set_.bounds_variables.at(variable);
    const ValueSet inside = values.intersect(ValueSet({range}));
    if (inside.empty()) return true;
    if (inside.min() == range.low && inside.max() == range.high) return false;
    const bool is_upper_bound = inside.min() == range.low;
    literals_.push_back({is_upper_bound ? node : node + 1, 0,
                         static_cast<uint64_t>(is_upper_bound ? inside.max() + 1 : 1 - inside.min())});
    return true;
  }
  const std::vector<Value>& all = *domains_[variable];
  const size_t first_literal = literals_.size();
  size_t allowed = 0;
  for (const auto [low, high] : values.intervals()) {
    const auto end = static_cast<uint32_t>(std::ranges::upper_bound(all, high) - all.begin());
    for (auto index = static_cast<uint32_t>(std::ranges::lower_bound(all, low) - all.begin()); index < end;
         ++index, ++allowed) {
      if (literals_.size() == first_literal || literals_.back().word != index / format::kWordBits)
        literals_.push_back({node, index / format::kWordBits, 0});
      literals_.back().values |= uint64_t{1} << index % format::kWordBits;
    }
  }
  return allowed < all.size();
}

}  // namespace becc
