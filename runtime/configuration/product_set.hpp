// The products of a t-wise sample, and the choices that they are made of.
#pragma once

#include <random>

#include "runtime/configuration/choice.hpp"
#include "runtime/configuration/coverage.hpp"

namespace becc::rt {

/// A column is a variable with several valid values, and its choices are numbered together. Any call that
/// searches may throw `Stopped`.
class ProductSet {
 public:
  struct Product {
    std::vector<uint32_t> choices;  // per column
    std::vector<Value> values;      // per variable
  };

  /// The assumptions have a solution, and those valid values. Throws `Error` if the values are too many.
  ProductSet(Portfolio& portfolio, const Subproblem& assumed, const RangesAnswer& valid,
             std::span<const size_t> variables, size_t strength);

  [[nodiscard]] size_t strength() const { return strength_; }
  [[nodiscard]] size_t column_count() const { return starts_.size() - 1; }
  [[nodiscard]] uint32_t choice_count() const { return starts_.back(); }
  [[nodiscard]] uint32_t first_choice(size_t column) const { return starts_[column]; }
  [[nodiscard]] uint32_t column_of(uint32_t choice) const { return columns_[choice]; }
  /// A bit for each choice that propagation rules out beside this one, the others of its column included.
  [[nodiscard]] std::span<const Word> excluded_by(uint32_t choice) const {
    return std::span(excluded_).subspan(choice * row_words_, row_words_);
  }
  [[nodiscard]] const std::vector<Product>& products() const { return products_; }
  [[nodiscard]] const Coverage& coverage() const { return coverage_; }
  [[nodiscard]] Portfolio& portfolio() { return portfolio_; }
  /// Below that.
  size_t draw(size_t bound) { return random_() % bound; }

  /// A product with the `needed` choices, if there is any, and with the `wished` as far as they can be had in
  /// order.
  std::optional<Product> find(std::span<const uint32_t> needed, std::span<const uint32_t> wished);
  /// Choices that propagation allows together: the needed ones, which must be possible, and as many
  /// interactions as fit.
  std::vector<uint32_t> pack(std::span<const uint32_t> needed, std::span<const Interaction> interactions);

  void add(Product product);
  void replace(size_t number, Product product);
  /// The last one takes its place.
  void remove(size_t number);

 private:
  [[nodiscard]] Decisions assuming(std::span<const uint32_t> choices) const;
  void probe_choices();

  Portfolio& portfolio_;
  Translated assumed_;
  std::vector<Choice> choices_;
  std::vector<uint32_t> columns_;  // per choice
  std::vector<uint32_t> starts_ = {0};
  size_t strength_ = 0;
  size_t row_words_ = 0;
  std::vector<Word> excluded_;
  std::vector<Product> products_;
  Coverage coverage_{0, 0};
  std::mt19937_64 random_;
  Decisions wishes_;
};

}  // namespace becc::rt
