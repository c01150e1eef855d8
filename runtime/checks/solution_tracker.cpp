#include "runtime/checks/solution_tracker.hpp"

#include "runtime/checks/descriptions.hpp"
#include "runtime/questions/translation.hpp"
#include "runtime/search/search.hpp"

namespace becc::rt {
namespace {

/// With values for the auxiliary variables too. Nothing if propagation refutes it.
std::optional<NodeValues> completed(const Model& model, const KnownSolution& known) {
  const std::optional<Translated> assumed = translate(model.image(), {known.values, {}});
  Search search(model,
                {.var_order = VarOrder::kLexical, .restarts = Restarts::kNever, .learning = Learning::kOff},
                nullptr);
  if (!assumed ||
      search.run(assumed->decisions, {[] { return false; }, [] { return false; }}) != Search::End::kEnough)
    return std::nullopt;
  // What search leaves open lies on no cycle, so any value will do.
  const Domains& domains = search.domains();
  for (Node node = 0; node < model.image().first_bound(); ++node) {
    if (domains.size(node) == 1) continue;
    search.engine().open_level({node, domains.first_value(node), false});
    if (!search.engine().propagate()) return std::nullopt;
  }
  NodeValues values = values_of_solution(domains, model.image().node_count());
  for (Node node = model.image().first_bound(); node < model.image().variable_nodes(); node += 2)
    values[node + 1] = -values[node];
  return values;
}

}  // namespace

SolutionTracker::SolutionTracker(const Engine& engine, std::shared_ptr<KnownSolution> known)
    : engine_(engine), known_(std::move(known)) {
  if (known_->is_excluded) return;
  std::optional<NodeValues> values = completed(engine.model(), *known_);
  if (!values) throw CheckFailure("the file does not allow the known solution");
  values_ = std::move(*values);
}

void SolutionTracker::read_event(uint32_t index) {
  const Domains& domains = engine_.domains();
  const Event& event = domains.event(index);
  if (left_at_ != kNone || event.node >= engine_.model().image().variable_nodes() || known_->is_excluded)
    return;
  const int64_t value = values_[event.node];
  const auto position = static_cast<uint32_t>(value);
  if (domains.is_bound(event.node)
          ? domains.lower_before(event.node, index + 1) <= value
          : (domains.word_before(event.node, position / kWordBits, index + 1) & bit(position)) != 0)
    return;
  if (event.reason != kDecided || event.level == 0)
    throw CheckFailure(describe_node(engine_.model(), event.node) + " loses its known value by " +
                       describe_reason(engine_.model(), event.reason));
  left_at_ = index;
}

void SolutionTracker::backtracked() {
  if (left_at_ >= engine_.domains().event_count()) left_at_ = kNone;
}

bool SolutionTracker::satisfies(std::span<const Literal> clause) const {
  const Domains& domains = engine_.domains();
  return std::ranges::any_of(clause, [&](const Literal& literal) {
    const int64_t value = values_[literal.node];
    if (domains.is_bound(literal.node)) return value < as_bound(literal.values);
    const auto position = static_cast<uint32_t>(value);
    return domains.first_word(literal.node) + position / kWordBits == literal.word &&
           (literal.values & bit(position)) != 0;
  });
}

bool SolutionTracker::check_consequence(std::span<const Literal> clause, const char* what) const {
  if (known_->is_excluded) return false;
  if (satisfies(clause)) return true;
  throw CheckFailure(std::string(what) + " " + describe_clause(engine_.model(), clause) +
                     " cuts off the known solution");
}

bool SolutionTracker::check_row(const std::function<bool(std::span<const int64_t>)>& holds) const {
  if (known_->is_excluded) return false;
  if (holds(values_)) return true;
  throw CheckFailure("a row of the linear relaxation cuts off the known solution");
}

void SolutionTracker::take_premise(std::span<const Literal> clause) {
  if (!known_->is_excluded && !satisfies(clause)) known_->is_excluded = true;
}

}  // namespace becc::rt
