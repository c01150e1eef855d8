#include "runtime/checks/checks.hpp"

#include "runtime/checks/explanation_checker.hpp"
#include "runtime/checks/invariants.hpp"
#include "runtime/checks/solution_tracker.hpp"

namespace becc::rt {
namespace {

CheckSettings& check_settings() {
  static CheckSettings settings;
  return settings;
}

class CheckingAuditor final : public Auditor {
 public:
  CheckingAuditor(const Engine& engine, const CheckSettings& settings)
      : engine_(engine), counts_(settings.counts), explanations_(engine, *counts_) {
    const auto& known = settings.known_solution;
    if (known && known->variable_count == engine.model().image().variables.size())
      tracker_.emplace(engine, known);
  }

  void after_propagation(bool consistent) override {
    const Domains& domains = engine_.domains();
    const bool is_due = propagations_++ % params.check_interval == 0;
    for (; next_event_ < domains.event_count(); ++next_event_) {
      if (is_due) explanations_.check_event(next_event_);
      if (tracker_) tracker_->read_event(next_event_);
    }
    if (is_due && consistent) check_fixpoint(engine_);
  }

  void after_backtrack() override {
    next_event_ = std::min(next_event_, engine_.domains().event_count());
    if (tracker_) tracker_->backtracked();
  }

  void on_learned(const LearnedClause& clause) override {
    check_learned_clause(engine_.domains(), clause);
    on_consequence(clause.literals, "a learned clause");
  }

  void on_consequence(std::span<const Literal> clause, const char* what) override {
    if (tracker_ && tracker_->check_consequence(clause, what)) ++counts_->clauses_against_the_solution;
  }

  void on_row(const std::function<bool(std::span<const int64_t>)>& holds) override {
    if (tracker_ && tracker_->check_row(holds)) ++counts_->rows_against_the_solution;
  }

  void on_premise(std::span<const Literal> clause) override {
    if (tracker_) tracker_->take_premise(clause);
  }

 private:
  const Engine& engine_;
  std::shared_ptr<CheckCounts> counts_;
  ExplanationChecker explanations_;
  std::optional<SolutionTracker> tracker_;
  uint32_t next_event_ = 0;
  uint64_t propagations_ = 0;
};

}  // namespace

void enable_checks(CheckSettings settings) {
  check_settings() = std::move(settings);
  Auditor::make = [](const Engine& engine) -> std::unique_ptr<Auditor> {
    // The search that completes the known solution has an engine too, and needs no auditor of its own.
    thread_local bool is_making = false;
    if (std::exchange(is_making, true)) return nullptr;
    const std::unique_ptr<bool, void (*)(bool*)> reset(&is_making, [](bool* flag) { *flag = false; });
    return std::make_unique<CheckingAuditor>(engine, check_settings());
  };
}

}  // namespace becc::rt
