// The model builder's variables, views and list of primitives.
#include "passes/lowering/to_primitives/model_builder.hpp"

#include <sstream>

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::lowering {
namespace {

using ViewKind = ViewDefinition::Kind;

bool is_moderate(Extent extent) {
  return extent.magnitude() <= PrimitiveSet::kMaxMagnitude &&
         extent.high - extent.low <= PrimitiveSet::kMaxTotal;
}

}  // namespace

void ModelBuilder::start(const Constraint& source) {
  kind_ = name_of(source);
  line_ = source.line;
}

void ModelBuilder::expect(double parts) const {
  require_at_most(parts + static_cast<double>(set_.primitives.size() + set_.clauses.size()),
                  "primitives and clauses in all", limits::kPrimitives);
}

void ModelBuilder::expect_values(double values) const {
  require_at_most(values, "values", limits::kPositions);
}

void ModelBuilder::require_at_most(double amount, const char* unit, size_t limit) const {
  if (amount <= static_cast<double>(limit)) return;
  std::ostringstream message;
  message.precision(3);
  message << "this " << kind_ << " constraint is too large: about " << amount << " " << unit
          << " (the limit is " << limit << ")";
  unsupported(message.str(), line_);
}

void ModelBuilder::refuse_overflow() const {
  throw Overflow(InputError::Kind::kUnsupported,
                 std::string("the arithmetic of this ") + kind_ + " constraint could overflow 64 bits",
                 line_);
}

VarId ModelBuilder::add_variable(Extent extent) {
  if (extent.low > extent.high) throw Refuted();
  if (!is_moderate(extent)) refuse_overflow();
  return builder_.add_auxiliary(
      ValueSet::range(static_cast<Value>(extent.low), static_cast<Value>(extent.high)));
}

void ModelBuilder::enumerate_domain(VarId variable) {
  if (variable == kNone) return;
  enumerated_.resize(instance_.variables.size());
  enumerated_[variable] = true;
}

void ModelBuilder::add(Primitive primitive, const NegatedEnforcement& unless) {
  const DomainLiteral negated_enforcement = any_of(unless);
  if (negated_enforcement.is(true)) return;
  primitive.condition =
      (make_direct(negated_enforcement) ? negated_enforcement : boolean_for(negated_enforcement)).opposite();
  primitive.line = line_;
  expect(1);
  set_.primitives.push_back(std::move(primitive));
}

ViewId ModelBuilder::intern(const ViewDefinition& view) {
  if (view.variable == kNone && view.argument == 0) return 0;
  const auto key = std::tuple(view.kind, view.variable, view.argument, view.mapping.get());
  if (const auto known = operands_.find(key); known != operands_.end()) return known->second;
  if (view.kind == ViewKind::kShifted) {
    const Extent own = view.variable == kNone
                           ? Extent{0, 0}
                           : Extent{value_set(view.variable).min(), value_set(view.variable).max()};
    const Extent offset{view.argument, view.argument};
    if (!is_moderate(own) || !is_moderate(offset) || !is_moderate(own + offset)) refuse_overflow();
  } else {
    enumerate_domain(view.variable);
  }
  set_.views.push_back(view);
  return operands_[key] = 2 * static_cast<ViewId>(set_.views.size() - 1);
}

ViewId ModelBuilder::mapped(VarId variable, std::vector<Value> outputs) {
  const ValueList inputs = builder_.values(variable);
  std::shared_ptr<const Mapping>& mapping = mappings_[{inputs, outputs}];
  if (!mapping) {
    const ValueSet distinct = ValueSet::of(outputs);
    if (!is_moderate({distinct.min(), distinct.max()})) refuse_overflow();
    mapping = std::make_shared<const Mapping>(Mapping{
        inputs, std::move(outputs), {distinct.min(), distinct.max()}, distinct.size() == inputs->size()});
  }
  return intern({ViewKind::kMapped, variable, 0, mapping});
}

bool ModelBuilder::is_injective(ViewId operand) const {
  const ViewDefinition& own = view(operand);
  return own.kind == ViewKind::kShifted || (own.kind == ViewKind::kMapped && own.mapping->injective);
}

Interval ModelBuilder::bounds(ViewId operand) const {
  const ViewDefinition& own = view(operand);
  Interval plain = own.kind == ViewKind::kTest ? Interval{0, 1} : Interval{own.argument, own.argument};
  if (own.kind == ViewKind::kMapped) plain = own.mapping->bounds;
  if (own.kind == ViewKind::kShifted && own.variable != kNone)
    plain = {own.at(value_set(own.variable).min()), own.at(value_set(own.variable).max())};
  return operand % 2 == 0 ? plain : Interval{-plain.high, -plain.low};
}

ValueSet ModelBuilder::values_of(ViewId operand) const {
  const ViewDefinition& own = view(operand);
  const ValueSet inputs = own.variable == kNone ? ValueSet::range(0, 0) : value_set(own.variable);
  std::vector<Interval> outputs;
  if (own.kind == ViewKind::kShifted) {
    for (const auto [low, high] : inputs.intervals()) outputs.push_back({own.at(low), own.at(high)});
  } else {
    for (const Value input : inputs.values()) outputs.push_back({own.at(input), own.at(input)});
  }
  for (Interval& each : outputs) each = operand % 2 == 0 ? each : Interval{-each.high, -each.low};
  return ValueSet(std::move(outputs));
}

void ModelBuilder::finish() {
  enumerated_.resize(instance_.variables.size());
  for (const Constraint& constraint : instance_.constraints) {
    if (const auto* table = std::get_if<Extension>(&constraint.form)) {
      for (const VarId variable : table->scope) enumerated_[variable] = true;
    }
  }
  for (VarId variable = 0; variable < enumerated_.size(); ++variable) {
    const Variable& declared = instance_.variables[variable];
    const ValueSet& values = value_set(variable);
    if (!declared.constrained || enumerated_[variable] || declared.symbolic ||
        values.size() <= params.domain_always_enumerated ||
        (choice_.is_valued(variable) && choice_.may_enumerate(variable)) ||
        !is_moderate({values.min(), values.max()}))
      continue;
    set_.bounds_variables[variable] = {values.min(), values.max()};
    for (const auto* after = values.intervals().data() + 1;
         after != values.intervals().data() + values.intervals().size(); ++after) {
      set_.clauses.push_back({{{variable, ValueSet::range(kMinValue, after[-1].high)},
                               {variable, ValueSet::range(after->low, kMaxValue)}},
                              declared.line});
    }
  }
}

}  // namespace becc::lowering
