// The variable orders. docs/algorithms.md defines each.
#include "runtime/variable_order.hpp"

namespace becc::rt {
namespace {

/// dom/wdeg (Boussemart et al., ECAI 2004): a constraint weighs on its variables while two of them are free.
class WeightedDegree final : public VariableOrder {
 public:
  WeightedDegree(const Network& network, const Domains& domains)
      : VariableOrder(network, domains),
        weights_(network.image().constraint_count(), 1),
        degrees_(network.image().variable_nodes()) {
    const Image& image = network.image();
    constraints_on_ = Runs<uint32_t>(image.variable_nodes(), [&](const auto& add) {
      for (uint32_t constraint = 0; constraint < weights_.size(); ++constraint) {
        for (const Node variable : image.scope(constraint)) add(variable, constraint);
      }
    });
    for (uint32_t constraint = 0; constraint < weights_.size(); ++constraint) {
      free_counts_.push_back(static_cast<uint32_t>(image.scope(constraint).size()));
      if (free_counts_.back() >= 2) charge(constraint, 1);
    }
  }

  void on_conflict() override {
    for (const uint32_t constraint : culprits()) {
      ++weights_[constraint];
      if (free_counts_[constraint] >= 2) charge(constraint, 1);
    }
  }

 private:
  [[nodiscard]] double priority(Node variable) const override {
    return static_cast<double>(degrees_[variable]) / domains().size(variable);
  }

  void on_fixed(Node variable, bool fixed) override {
    for (const uint32_t constraint : constraints_on_[variable]) {
      if (fixed && --free_counts_[constraint] == 1) charge(constraint, -weights_[constraint]);
      if (!fixed && ++free_counts_[constraint] == 2) charge(constraint, weights_[constraint]);
    }
  }

  void charge(uint32_t constraint, int64_t weight) {
    for (const Node variable : network().image().scope(constraint)) {
      degrees_[variable] += weight;
      touch(variable);
    }
  }

  std::vector<int64_t> weights_;
  std::vector<uint32_t> free_counts_;
  std::vector<int64_t> degrees_;
  Runs<uint32_t> constraints_on_;
};

}  // namespace

std::unique_ptr<VariableOrder> make_variable_order(const SolverOptions& /*options*/, const Network& network,
                                                   const Domains& domains) {
  return std::make_unique<WeightedDegree>(network, domains);
}

}  // namespace becc::rt
