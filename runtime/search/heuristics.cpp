// The variable orders. docs/algorithms.md defines each.
#include <algorithm>
#include <array>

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
  WeightedDegree(const Network& network, const Domains& domains, const Shares& shares, bool learns_weights)
      : VariableOrder(network, domains),
        shares_(shares),
        learns_weights_(learns_weights),
        weights_(network.image().constraint_count(), 1),
        degrees_(network.image().variable_nodes()) {
    const Image& image = network.image();
    constraints_on_ = Runs<uint32_t>(image.variable_nodes(), [&](const auto& add) {
      for (uint32_t constraint = 0; constraint < weights_.size(); ++constraint) {
        for (const Node variable : image.scope(constraint)) add(variable, constraint);
      }
    });
    for (uint32_t constraint = 0; constraint < weights_.size(); ++constraint) {
      free_counts_.push_back(image.scope(constraint).size());
      charge(constraint, share_of(constraint));
    }
  }

  void on_conflict() override {
    if (!learns_weights_) return;
    for (const uint32_t constraint : culprits()) {
      ++weights_[constraint];
      charge(constraint, share_of(constraint));
    }
  }

 protected:
  [[nodiscard]] double priority(Node variable) const override {
    return static_cast<double>(degrees_[variable]) / domains().size(variable);
  }

  void on_fixed(Node variable, bool fixed) override {
    for (const uint32_t constraint : constraints_on_[variable]) {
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
    for (const Node variable : network().image().scope(constraint)) {
      degrees_[variable] += amount;
      touch(variable);
    }
  }

  Shares shares_;
  bool learns_weights_;
  std::vector<int64_t> weights_;
  std::vector<size_t> free_counts_;
  std::vector<int64_t> degrees_;
  Runs<uint32_t> constraints_on_;
};

/// The default. Without learning, dom/wdeg that favours nearly decided constraints. With learning, a decaying
/// count of the analyses that met a variable (VSIDS), over its domain size.
class Adaptive final : public WeightedDegree {
 public:
  Adaptive(const Network& network, const Domains& domains)
      : WeightedDegree(network, domains, kMoreAsFewerAreFree, true),
        activities_(network.image().variable_nodes()),
        counted_as_fixed_(activities_.size()) {
    for (const Node variable : network.image().scope_nodes) ++activities_[variable];
  }

  void on_analysis(std::span<const Node> involved) override {
    constexpr double kDecay = 0.97;
    for (const Node variable : involved) {
      activities_[variable] += increment_;
      touch(variable);
    }
    increment_ /= kDecay;
    if (rescale_if_huge(activities_, increment_)) touch_all();
  }

  /// The degrees rest while it learns, and catch up here.
  void set_learning(bool learning) override {
    learning_ = learning;
    for (Node variable = 0; variable < activities_.size(); ++variable)
      on_fixed(variable, was_fixed(variable));
    touch_all();
  }

 private:
  [[nodiscard]] double priority(Node variable) const override {
    return learning_ ? activities_[variable] / domains().size(variable) : WeightedDegree::priority(variable);
  }

  void on_fixed(Node variable, bool fixed) override {
    if (learning_ || counted_as_fixed_[variable] == fixed) return;
    counted_as_fixed_[variable] = fixed;
    WeightedDegree::on_fixed(variable, fixed);
  }

  std::vector<double> activities_;
  std::vector<bool> counted_as_fixed_;
  double increment_ = 32;  // so that degrees only break ties
  bool learning_ = false;
};

/// Activity-based search (Michel and Van Hentenryck, CPAIOR 2012): how often propagation shrinks a variable.
class Activity final : public VariableOrder {
 public:
  Activity(const Network& network, const Domains& domains)
      : VariableOrder(network, domains), activities_(network.image().meta.originals, 1) {}

  void on_propagated(const Decision& decision, bool /*consistent*/) override {
    constexpr double kDecay = 0.999;
    for_each_change([&](const Event& event) {
      if (event.node == decision.node) return;
      activities_[event.node] += increment_;
      touch(event.node);
    });
    increment_ /= kDecay;  // the same as decaying every activity
    if (rescale_if_huge(activities_, increment_)) touch_all();
  }

 private:
  [[nodiscard]] double priority(Node variable) const override {
    return activities_[variable] / domains().size(variable);
  }

  std::vector<double> activities_;
  double increment_ = 1;
};

/// Impact-based search (Refalo, CP 2004): the variable whose values together leave the least search space.
class Impact final : public VariableOrder {
 public:
  Impact(const Network& network, const Domains& domains) : VariableOrder(network, domains) {
    for (Node variable = 0; variable < network.image().meta.originals; ++variable) {
      outcomes_.emplace_back(domains.full_size(variable));
    }
  }

  void on_propagated(const Decision& decision, bool consistent) override {
    if (decision.refuted) return;
    double left = consistent ? 1 : 0;
    for_each_change([&](const Event& event) {
      left *= static_cast<double>(domains().size(event.node)) / event.size_before;
    });
    Outcome& outcome = outcomes_[decision.node][decision.value];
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

/// Equal priorities leave the order of declaration.
class Lexical final : public VariableOrder {
 public:
  using VariableOrder::VariableOrder;

 private:
  [[nodiscard]] double priority(Node /*variable*/) const override { return 0; }
};

}  // namespace

std::unique_ptr<VariableOrder> make_variable_order(const SolverOptions& options, const Network& network,
                                                   const Domains& domains) {
  if (options.var_order == VarOrder::kAuto && !options.paper)
    return std::make_unique<Adaptive>(network, domains);
  switch (options.var_order) {
    case VarOrder::kActivity: return std::make_unique<Activity>(network, domains);
    case VarOrder::kImpact: return std::make_unique<Impact>(network, domains);
    case VarOrder::kDynamicDegree:
      return std::make_unique<WeightedDegree>(network, domains, kWhileTwoAreFree, false);
    case VarOrder::kLexical: return std::make_unique<Lexical>(network, domains);
    default: return std::make_unique<WeightedDegree>(network, domains, kWhileTwoAreFree, true);
  }
}

}  // namespace becc::rt
