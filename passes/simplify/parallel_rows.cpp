// Parallel rows: those with the same terms, or the opposite ones.
#include <bit>
#include <set>

#include "frontend/instance/extent.hpp"
#include "frontend/text/stop.hpp"
#include "passes/simplify/reductions.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::simplification {
namespace {

/// Which differences of two variables an allDifferent rules out.
class Disequalities {
 public:
  explicit Disequalities(const LoweredModel& model) : model_(model), places_(model.variable_count()) {
    for (size_t number = 0; const Primitive& primitive : model.primitives()) {
      ++number;
      if ((primitive.kind != Primitive::Kind::kAllDifferent &&
           primitive.kind != Primitive::Kind::kAllDifferentBounds) ||
          !primitive.parameters.empty())
        continue;
      for (const ViewId item : primitive.operands) {
        if (is_shifted(item))
          places_[model.view(item).variable].push_back({number, model.view(item).argument});
      }
    }
  }

  /// Whether the row is `x - y <= limit`, and `x - y` cannot be that limit.
  [[nodiscard]] bool rules_out_the_limit(const Primitive& row) const {
    if (row.operands.size() != 2 || row.parameters[0] != 1 || row.parameters[1] != 1) return false;
    const ViewId x = row.operands[row.operands[0] % 2];
    const ViewId y = negated(row.operands[1 - row.operands[0] % 2]);
    if (!is_shifted(x) || !is_shifted(y) || model_.view(x).variable == model_.view(y).variable) return false;
    const Int128 gap = Int128{row.parameters[2]} - model_.view(x).argument + model_.view(y).argument;
    const std::vector<Place>& of_y = places_[model_.view(y).variable];
    return std::ranges::any_of(places_[model_.view(x).variable], [&](const Place& own) {
      const auto other = std::ranges::lower_bound(of_y, own.constraint, {}, &Place::constraint);
      return other != of_y.end() && other->constraint == own.constraint &&
             Int128{other->offset} - own.offset == gap;
    });
  }

 private:
  struct Place {
    size_t constraint;
    Value offset;
  };

  [[nodiscard]] bool is_shifted(ViewId operand) const {
    const ViewDefinition& view = model_.view(operand);
    return operand % 2 == 0 && view.kind == ViewDefinition::Kind::kShifted && view.variable != kNone;
  }

  const LoweredModel& model_;
  std::vector<std::vector<Place>> places_;  // per variable
};

/// Rows have their terms in the order of the views. The sign of the first says which way a row points.
ViewId sign_of(const Primitive& row) { return row.operands[0] % 2; }

size_t hash_of_terms(const Primitive& row) {
  constexpr size_t kOddMultiplier = 0x9e3779b97f4a7c15;
  size_t hash = 0;
  for (size_t term = 0; term < row.operands.size(); ++term)
    hash = (std::rotl(hash, 23) + (row.operands[term] ^ sign_of(row))) * kOddMultiplier +
           static_cast<size_t>(row.parameters[term]);
  return hash;
}

bool are_parallel(const Primitive& a, const Primitive& b) {
  return std::ranges::equal(a.operands, b.operands, {},
                            [&](ViewId own) { return own ^ sign_of(a) ^ sign_of(b); }) &&
         std::equal(a.parameters.begin(), a.parameters.end() - 1, b.parameters.begin());
}

/// The rows point one way, the tightest first.
void drop_implied(LoweredModel& model, std::vector<size_t>& rows) {
  std::set<std::pair<VarId, ValueSet>> conditions;
  bool has_unconditional = false;
  std::erase_if(rows, [&](size_t number) {
    const DomainLiteral& condition = model.primitives()[number].condition;
    const ValueSet values = condition.variable == kNone
                                ? condition.values
                                : condition.values.intersect(model.domain(condition.variable));
    const bool is_implied = has_unconditional || !conditions.emplace(condition.variable, values).second;
    has_unconditional |= condition.is(true);
    if (!is_implied || model.is_half_of_an_equation(number)) return false;
    model.drop(number);
    return true;
  });
}

/// Each row excludes the loosest few of the opposite rows that contradict it. Where comparisons are reified,
/// the others follow by a chain of such clauses.
void link_conditions(LoweredModel& model, std::span<const size_t> rows, std::span<const size_t> opposites,
                     bool adds_clauses) {
  for (const size_t number : rows) {
    const Primitive& row = model.primitives()[number];
    auto next = std::ranges::partition_point(opposites, [&](size_t other) {
      return model.primitives()[other].parameters.back() + row.parameters.back() < 0;
    });
    for (size_t left = params.simplify_max_partners; left > 0 && next != opposites.begin(); --left) {
      const DomainLiteral& other = model.primitives()[*--next].condition;
      if (adds_clauses || other.is(true) || row.condition.is(true))
        model.add_clause({{row.condition.opposite(), other.opposite()}, row.line});
    }
  }
}

void merge_group(LoweredModel& model, std::span<const size_t> group, bool adds_clauses) {
  std::array<std::vector<size_t>, 2> sides;
  for (const size_t number : group) sides[sign_of(model.primitives()[number])].push_back(number);
  for (std::vector<size_t>& rows : sides) {
    std::ranges::stable_sort(rows, {}, [&](size_t number) {
      const Primitive& row = model.primitives()[number];
      return std::tuple(row.parameters.back(), !row.condition.is(true),
                        !model.is_half_of_an_equation(number));
    });
    drop_implied(model, rows);
  }
  link_conditions(model, sides[0], sides[1], adds_clauses);
}

}  // namespace

void merge_parallel_rows(LoweredModel& model, bool links_conditions) {
  const Disequalities disequalities(model);
  std::vector<std::pair<size_t, size_t>> by_hash;
  for (size_t number = 0; number < model.primitives().size(); ++number) {
    Primitive& row = model.primitives()[number];
    if (!model.is_row(number) || row.operands.empty()) continue;
    if (!model.is_half_of_an_equation(number) && disequalities.rules_out_the_limit(row))
      --row.parameters.back();
    by_hash.emplace_back(hash_of_terms(row), number);
  }
  std::ranges::sort(by_hash);
  std::vector<size_t> group;
  for (auto next = by_hash.begin(); next != by_hash.end();) {
    heed_stop();
    const Primitive& first = model.primitives()[next->second];
    for (group.clear(); next != by_hash.end() && are_parallel(first, model.primitives()[next->second]);
         ++next)
      group.push_back(next->second);
    if (group.size() > 1) merge_group(model, group, links_conditions);
  }
}

}  // namespace becc::simplification
