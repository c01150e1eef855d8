// The engine's checks, turned on for a test in any build.
#pragma once

#include "runtime/checks/checks.hpp"
#include "runtime/search/auditor.hpp"
#include "tests/support/support.hpp"

namespace becc::test {

/// Until the end of the scope, new solvers check every propagation, and follow the solution if there is one.
class ScopedChecks {
 public:
  explicit ScopedChecks(const std::vector<Value>& solution = {}) {
    if (!solution.empty()) {
      settings_.known_solution = std::make_shared<rt::KnownSolution>();
      settings_.known_solution->variable_count = solution.size();
      for (size_t variable = 0; variable < solution.size(); ++variable)
        settings_.known_solution->values.push_back({variable, solution[variable]});
    }
    rt::enable_checks(settings_);
  }
  ScopedChecks(const ScopedChecks&) = delete;
  ScopedChecks& operator=(const ScopedChecks&) = delete;
  ~ScopedChecks() {
    rt::enable_checks();
    if (!rt::kIsCheckedBuild) rt::Auditor::make = nullptr;
  }

  [[nodiscard]] const rt::CheckCounts& counts() const { return *settings_.counts; }

 private:
  ScopedParameters every_propagation_{"check_interval=1"};
  rt::CheckSettings settings_;
};

/// Until the end of the scope, new engines report to the test instead.
class ScopedAuditor {
 public:
  struct Calls {
    std::function<void(const rt::Engine&)> after_propagation = {};
    std::function<void(const rt::Engine&, std::span<const rt::Literal>)> on_clause = {};
  };

  explicit ScopedAuditor(Calls calls) {
    current() = std::move(calls);
    rt::Auditor::make = [](const rt::Engine& engine) -> std::unique_ptr<rt::Auditor> {
      return std::make_unique<Reporter>(engine);
    };
  }
  ScopedAuditor(const ScopedAuditor&) = delete;
  ScopedAuditor& operator=(const ScopedAuditor&) = delete;
  ~ScopedAuditor() { rt::Auditor::make = before_; }

 private:
  static Calls& current() {
    static Calls calls;
    return calls;
  }

  struct Reporter final : rt::Auditor {
    explicit Reporter(const rt::Engine& own) : engine(own) {}
    void after_propagation(bool /*consistent*/) override {
      if (current().after_propagation) current().after_propagation(engine);
    }
    void after_backtrack() override {}
    void on_learned(const rt::LearnedClause& clause) override { on_consequence(clause.literals, ""); }
    void on_consequence(std::span<const rt::Literal> clause, const char* /*what*/) override {
      if (current().on_clause) current().on_clause(engine, clause);
    }
    void on_row(const std::function<bool(std::span<const int64_t>)>& /*holds*/) override {}
    void on_premise(std::span<const rt::Literal> /*clause*/) override {}

    const rt::Engine& engine;
  };

  decltype(rt::Auditor::make) before_ = rt::Auditor::make;
};

}  // namespace becc::test
