// The variable orders: dom/wdeg, VSIDS, activity and impact. docs/engine.md defines each.
#include <algorithm>
#include <array>
#include <cmath>

#include "runtime/parameters/parameters.hpp"
#include "runtime/search/variable_order.hpp"

namespace becc::rt {
namespace {

/// For scores that decay by way of a growing increment.
bool rescale_if_huge(std::vector<double>& scores, double& increment) {
  constexpr double kHuge = 1e100;
  if (increment < kHuge) return false;
  for (double& score : scores) score /= kHuge;
  increment /= kHuge;
  return true;
}

/// How much of its weight a constraint puts on each variable, by how many of them are free; the last entry is
/// for any more. Integers, so that adding and taking back leaves no drift.
using Shares = std::array<int64_t, 9>;
constexpr Shares kWhileTwoAreFree = {0, 0, 1, 1, 1, 1, 1, 1, 1};
/// The inverse square: a constraint with few free variables is about to prune.
constexpr Shares kMoreAsFewerAreFree = {0, 0, 256, 114, 64, 41, 28, 21, 16};

/// dom/wdeg (Boussemart et al., ECAI 2004). With all weights left at 1 this is dom/ddeg.
class WeightedDegree : public VariableOrder {
 public:
  WeightedDegree(const Model& model, const Domains& domains, const Shares& shares, bool learns_weights)
      : VariableOrder(model, domains),
        shares_(shares),
        learns_weights_(learns_weights),
        weights_(model.image().constraint_count(), 1),
        degrees_(model.image().variable_nodes()) {
    const Image& image = model.image();
    for (uint32_t constraint = 0; constraint < weights_.size(); ++constraint) {
      free_counts_.push_back(image.scope(constraint).size());
      charge(constraint, share_of(constraint));
    }
  }

  void on_conflict() override {
    if (learns_weights_) add_weight(failed_constraints());
  }

 protected:
  void add_weight(std::span<const uint32_t> constraints) {
    for (const uint32_t constraint : constraints) {
      ++weights_[constraint];
      charge(constraint, share_of(constraint));
    }
  }

  [[nodiscard]] double priority(Node variable) const override {
    return static_cast<double>(degrees_[variable]) / width(variable);
  }

  void on_fixed(Node variable, bool fixed) override {
    for (const uint32_t constraint : model().constraints_on[variable]) {
      const int64_t before = share_of(constraint);
      fixed ? --free_counts_[constraint] : ++free_counts_[constraint];
      charge(constraint, (share_of(constraint) - before) * weights_[constraint]);
    }
  }

 private:
  [[nodiscard]] int64_t share_of(uint32_t constraint) const {
    return shares_[std::min(free_counts_[constraint], shares_.size() - 1)];
  }

  void charge(uint32_t constraint, int64_t amount) {
    if (amount == 0) return;
    for (const Node variable : model().image().scope(constraint)) {
      degrees_[variable] += amount;
      touch(variable);
    }
  }

  Shares shares_;
  bool learns_weights_;
  std::vector<int64_t> weights_;
  std::vector<size_t> free_counts_;
  std::vector<int64_t> degrees_;
};

/// The default. Without learning, dom/wdeg that favours nearly decided constraints. With learning, a decaying
/// count of the analyses that met a variable (VSIDS), over its domain size.
class Adaptive final : public WeightedDegree {
 public:
  Adaptive(const Model& model, const Domains& domains)
      : WeightedDegree(model, domains, kMoreAsFewerAreFree, true),
        activities_(model.image().variable_nodes()),
        counted_as_fixed_(activities_.size()) {
    for (const Node variable : model.image().scope_nodes) ++activities_[variable];
  }

  /// Which table wipes out is an accident of the order of revisions. So each that has pruned a variable since
  /// the last decision gains weight too.
  void on_conflict() override {
    WeightedDegree::on_conflict();
    if (!reads_degrees_ || !model().image().is_led_by_tables()) return;
    for (uint32_t index = domains().end_of_level(domains().level() - 1); index < domains().event_count();
         ++index) {
      const Event& event = domains().event(index);
      if (event.reason < kByPrimitive && !model().network.is_factor(event.node))
        add_weight(model().network.constraints_of(event.reason));
    }
  }

  void on_analysis(std::span<const Node> involved) override {
    for (const Node variable : involved) {
      activities_[domains().variable_of(variable)] += increment_;
      touch(variable);
    }
    increment_ /= decay_;
    if (rescale_if_huge(activities_, increment_)) touch_all();
  }
  void set_decay(double decay) override { decay_ = decay; }

  /// The degrees rest while nothing reads them, and catch up here.
  void set_strategy(BranchingStrategy::Variables strategy, bool learning) override {
    strategy_ = strategy;
    reads_degrees_ = strategy == kWeightedDegree || !learning;
    for (Node variable = 0; variable < activities_.size(); ++variable)
      on_fixed(variable, was_fixed(variable));
    touch_all();
  }

 private:
  using enum BranchingStrategy::Variables;

  [[nodiscard]] double priority(Node variable) const override {
    if (strategy_ == kAdaptive || strategy_ == kActive) {
      return reads_degrees_ ? WeightedDegree::priority(variable)
                            : activities_[variable] / (strategy_ == kActive ? 1 : width(variable));
    }
    constexpr double kAfterTheDeclared = -1e30;
    const uint32_t number = model().declared_as[variable];
    if (number >= model().image().variables.size()) return kAfterTheDeclared * (variable + 1.0);
    if (strategy_ == kWeightedDegree) return WeightedDegree::priority(variable);
    if (strategy_ == kDeclaration) return -static_cast<double>(number);
    const Image& image = model().image();
    const int64_t least = domains().is_bound(variable)
                              ? domains().lower(variable)
                              : image.values_of(image.variables[number])[domains().first_value(variable)];
    return 1 / width(variable) - static_cast<double>(least);
  }

  void on_fixed(Node variable, bool fixed) override {
    if (!reads_degrees_ || counted_as_fixed_[variable] == fixed) return;
    counted_as_fixed_[variable] = fixed;
    WeightedDegree::on_fixed(variable, fixed);
  }

  double decay_ = model().image().is_led_by_tables() ? params.vsids_decay_tables : params.vsids_decay;
  std::vector<double> activities_;
  std::vector<bool> counted_as_fixed_;
  double increment_ = params.vsids_first_increment;  // so that degrees only break ties
  BranchingStrategy::Variables strategy_ = kAdaptive;
  bool reads_degrees_ = true;
};

/// Activity-based search (Michel and Van Hentenryck, CPAIOR 2012): how often propagation shrinks a variable.
class Activity final : public VariableOrder {
 public:
  Activity(const Model& model, const Domains& domains)
      : VariableOrder(model, domains), activities_(model.image().variable_nodes(), 1) {}

  void on_propagated(const Decision& decision, bool /*consistent*/) override {
    for_each_change([&](const Event& event) {
      if (domains().variable_of(event.node) == domains().variable_of(decision.node)) return;
      activities_[domains().variable_of(event.node)] += increment_;
      touch(event.node);
    });
    increment_ /= params.activity_decay;  // the same as decaying every activity
    if (rescale_if_huge(activities_, increment_)) touch_all();
  }

 private:
  [[nodiscard]] double priority(Node variable) const override {
    return activities_[variable] / width(variable);
  }

  std::vector<double> activities_;
  double increment_ = 1;
};

/// Impact-based search (Refalo, CP 2004): the variable whose values together leave the least search space.
class Impact final : public VariableOrder {
 public:
  Impact(const Model& model, const Domains& domains) : VariableOrder(model, domains) {
    for (Node variable = 0; variable < model.image().meta.originals; ++variable) {
      outcomes_.emplace_back(domains.full_size(variable));
    }
  }

  void on_propagated(const Decision& decision, bool consistent) override {
    if (decision.negated || decision.at_least || decision.node >= outcomes_.size()) return;
    double left = consistent ? 1 : 0;
    for_each_change([&](const Event& event) {
      left *= static_cast<double>(domains().size(event.node)) / event.size_before;
    });
    Outcome& outcome = outcomes_[decision.node][decision.index()];
    outcome.mean_left += (left - outcome.mean_left) / ++outcome.trials;
    touch(decision.node);
  }

 private:
  /// The share of the search space that an assignment leaves: one minus its impact.
  struct Outcome {
    double mean_left = 1;
    double trials = 0;
  };

  [[nodiscard]] double priority(Node variable) const override {
    if (variable >= outcomes_.size())
      return -static_cast<double>(domains().largest_size()) - std::log(width(variable));
    // A value never tried is known only to fix its own variable.
    const double untried = 1.0 / domains().size(variable);
    double left = 0;
    domains().for_each_value(variable, [&](uint32_t value) {
      const Outcome& outcome = outcomes_[variable][value];
      left += outcome.trials > 0 ? outcome.mean_left : untried;
    });
    constexpr double kTieBreak = 1e-9;  // towards small domains
    return -left - kTieBreak * domains().size(variable);
  }

  std::vector<std::vector<Outcome>> outcomes_;
};

/// The order of declaration, and then the auxiliaries.
class Lexical final : public VariableOrder {
 public:
  using VariableOrder::VariableOrder;

 private:
  [[nodiscard]] double priority(Node variable) const override {
    return -static_cast<double>(model().declared_as[variable]);
  }
};

}  // namespace

std::unique_ptr<VariableOrder> make_variable_order(const SolverOptions& options, const Model& model,
                                                   const Domains& domains) {
  if (options.var_order == VarOrder::kAuto && !options.paper)
    return std::make_unique<Adaptive>(model, domains);
  switch (options.var_order) {
    case VarOrder::kActivity: return std::make_unique<Activity>(model, domains);
    case VarOrder::kImpact: return std::make_unique<Impact>(model, domains);
    case VarOrder::kDynamicDegree:
      return std::make_unique<WeightedDegree>(model, domains, kWhileTwoAreFree, false);
    case VarOrder::kLexical: return std::make_unique<Lexical>(model, domains);
    default: return std::make_unique<WeightedDegree>(model, domains, kWhileTwoAreFree, true);
  }
}

}  // namespace becc::rt
